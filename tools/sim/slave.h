/*
 * A simulated DP slave, as strict as a real chip. It is written from the slave's side:
 * of the master's code it uses the frame codec, and the plan as its data sheet.
 *
 * Its inputs repeat its outputs. A slave without outputs counts tenths of seconds.
 */
#pragma once

#include "tools/sim/acyclic.h"
#include "tools/sim/blocks.h"

enum {
	SIM_NOBODY = 0xff, /* as its master */
	SIM_MIN_TSDR_BITS = 11,
};

enum sim_state {
	SIM_OFF,
	SIM_WAIT_PRM,
	SIM_WAIT_CFG,
	SIM_DATA_EXCHANGE,
};

struct sim_slave;

struct sim_observer {
	void (*changed)(void *context, const struct sim_slave *slave, const char *why);
	void *context;
};

/* What a test may change about the device. */
struct sim_device {
	uint16_t ident;
	struct dp_bytes cfg;
	bool refuses_prm;
	bool static_diagnosis;
	unsigned int diag_update_delay;
	int foreign_master; /* holds it, or -1 */
	bool fixed_inputs;
	struct dp_bytes inputs;
	struct dp_bytes diagnosis; /* after the six standard bytes */
	unsigned int record_delay; /* polls that come back empty */
	uint8_t im[SIM_IM_COUNT][SIM_IM_SIZE];
	bool address_fixed;
};

struct sim_slave {
	const struct plan_slave *model;
	uint8_t address;
	struct sim_observer observer;
	struct sim_device device;

	/* All from here on is lost with the power. */
	enum sim_state state;
	uint8_t master;
	struct dp_bytes prm, ext_prm;
	struct sim_blocks blocks;
	struct sim_channel channel;
	struct sim_records records;
	struct dp_bytes overheard; /* the links' data, one after the other */
	bool prm_fault, cfg_fault, not_supported;
	bool diagnosis_changed;
	unsigned int outdated_diagnoses; /* still to be sent */
	unsigned int min_tsdr_bits;
	uint64_t watchdog_ns, heard_ns;

	bool clear, sync_mode, freeze_mode;
	uint8_t received[DP_DATA_MAX], outputs[DP_DATA_MAX], frozen[DP_DATA_MAX];

	int last_requester; /* or -1 */
	bool last_fcb;
	uint8_t last_request[FDL_FRAME_MAX], last_reply[FDL_FRAME_MAX];
	size_t last_request_size, last_reply_size;

	/* These outlast the power, for tests. */
	struct sim_counts {
		unsigned int start_ups, exchanges, watchdog_trips;
		unsigned int alarms_acknowledged, clocks;
		unsigned int violations; /* of the rules for frame counts and acyclic jobs */
	} counts;
};

void sim_slave_init(struct sim_slave *slave, const struct plan_slave *model,
		    struct sim_observer observer);
void sim_slave_power(struct sim_slave *slave, bool on);
/* Tells the observer, also of no change if there is a `why`. */
void sim_slave_set_state(struct sim_slave *slave, enum sim_state state, const char *why);
void sim_slave_make_safe(struct sim_slave *slave);
/* Drops out of data exchange, makes the outputs safe, and waits for parameters. */
void sim_slave_leave(struct sim_slave *slave, const char *why);

/* Takes a request to its address or to all. Returns the size of its reply, or 0. */
size_t sim_slave_receive(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns,
			 uint8_t reply[FDL_FRAME_MAX]);
/* Runs the watchdog, and returns when to call again. */
uint64_t sim_slave_tick(struct sim_slave *slave, uint64_t now_ns);

void sim_slave_inputs(const struct sim_slave *slave, uint64_t now_ns, uint8_t inputs[DP_DATA_MAX]);
const char *sim_state_name(enum sim_state state);

static inline size_t sim_data_bytes(const struct sim_slave *slave, enum dp_direction direction)
{
	return slave->model->settings->data_bytes[direction];
}
