/* What the master tells its user, and what it asks of it. */
#pragma once

#include "dp/dpv1.h"

enum dp_state {
	DP_STATE_STOPPED,
	DP_STATE_DISABLED,
	DP_STATE_MISSING,
	DP_STATE_LOCKED,
	DP_STATE_STARTING,
	DP_STATE_PRM_FAULT,
	DP_STATE_CFG_FAULT,
	DP_STATE_DATA_EXCHANGE,
	DP_STATE_COUNT,
};

extern const char *const dp_state_names[DP_STATE_COUNT];

/* Why a slave is in its state, and what `detail` then holds. */
enum dp_cause {
	DP_CAUSE_NONE,
	DP_CAUSE_NO_BUS,
	DP_CAUSE_NO_REPLY,
	DP_CAUSE_NEGATIVE_REPLY, /* enum fdl_reply_function */
	DP_CAUSE_WRONG_LENGTH,	 /* how many input bytes came */
	DP_CAUSE_BAD_DIAGNOSIS,	 /* how many bytes came */
	DP_CAUSE_OTHER_MASTER,	 /* its address */
	DP_CAUSE_PRM_REFUSED,	 /* the slave's ident number */
	DP_CAUSE_NOT_SUPPORTED,
	DP_CAUSE_CFG_REFUSED,
	DP_CAUSE_PRM_REQUESTED,
	DP_CAUSE_RECORD_REFUSED, /* its place in the list << 24, and dp_dpv1_error() or 0 */
	DP_CAUSE_ACYCLIC_TIMEOUT,
	DP_CAUSE_ALARM_OVERFLOW,
	/* With these, the slave is polled at the cycle's pace. */
	DP_CAUSE_NOT_READY,
	DP_CAUSE_STATIC_DIAGNOSIS,
};

struct dp_status {
	enum dp_state state;
	enum dp_cause cause;
	unsigned int detail;
	struct dp_bytes actual_cfg; /* with DP_CAUSE_CFG_REFUSED, if Get_Cfg was answered */
};

enum dp_event_type {
	DP_EVENT_STATUS,
	DP_EVENT_DIAGNOSIS, /* it has changed; empty once it is no longer known */
	DP_EVENT_MODE,
	DP_EVENT_AUTO_CLEAR,  /* `address` is to blame */
	DP_EVENT_ACK_REFUSED, /* by the slave at `address` */
	DP_EVENT_FDL,
};

struct dp_event {
	enum dp_event_type type;
	uint8_t address;
	union {
		struct dp_status status;
		struct dp_bytes diagnosis;
		enum dp_mode mode;
		struct fdl_event fdl;
	};
};

struct dp_command;

/* All are called from within the master's functions, and must not call back into it. */
struct dp_hooks {
	void (*report)(void *context, const struct dp_event *event);
	/* A cycle begins: the moment to fetch outputs that belong together. */
	void (*begin_cycle)(void *context, uint64_t now_ns);
	/* The outputs to send now, which must last until the next hook is called. */
	const uint8_t *(*outputs)(void *context, uint8_t address);
	/* Good inputs, sampled no earlier than `sampled_ns`. Valid until another status. */
	void (*inputs)(void *context, uint8_t address, const uint8_t *bytes, uint64_t sampled_ns);
	/* Returns false if it has no room now. The alarm is then offered again. */
	bool (*alarm)(void *context, uint8_t address, const struct dp_alarm *alarm);
	void (*end_cycle)(void *context, uint64_t now_ns);
	void (*command_done)(void *context, struct dp_command *command);
	void *context;
};

struct dp_slave_stats {
	struct counter exchanges;
	struct counter restarts; /* times that it left data exchange unasked */
};

struct dp_stats {
	struct fdl_stats fdl;
	struct counter cycles, overruns;
	struct histogram cycle_time; /* from start to start, while slaves exchange data */
	struct histogram lateness;   /* of an equidistant cycle's start */
	struct dp_slave_stats slaves[FDL_ADDRESS_COUNT];
};
