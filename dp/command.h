/* Orders for the master that take time on the bus. */
#pragma once

#include "dp/diagnosis.h"
#include "dp/settings.h"

enum dp_command_type {
	DP_COMMAND_MODE,    /* `mode`; done when the slaves have been told or released */
	DP_COMMAND_ENABLE,  /* `address` */
	DP_COMMAND_DISABLE, /* `address`; done when the slave has been released */
	/*
	 * `control` for `groups` (0: all). It is sent after a whole cycle, so that the
	 * slaves have the outputs written before, and done after the next, which has
	 * fetched the frozen inputs.
	 */
	DP_COMMAND_CONTROL,
	/*
	 * Changes to `settings` between two cycles. Slaves whose address is not marked in
	 * `kept` are released first, and start afresh if they are still there. The baud
	 * rate, the address and multi_master may change only when OFFLINE. One at a time.
	 */
	DP_COMMAND_CONFIGURE,
	/* For the slave at `address`, with a DP-V1 request in `data`. A read fills `reply`. */
	DP_COMMAND_RECORD,
	DP_COMMAND_CALL, /* a write, and then a read of the same record */
	DP_COMMAND_ACKNOWLEDGE,
	/* These go to any `address`, in STOP too. */
	DP_COMMAND_PROBE,   /* gives `station_type`, `diagnosis`, and Get_Cfg's `reply` */
	DP_COMMAND_SERVICE, /* sends `data` to `sap`, and gives the `reply` */
};

enum dp_result {
	DP_DONE,
	DP_NOT_POLLING,	   /* the mode is STOP or OFFLINE, or the bus cannot be used */
	DP_SLAVE_OVERDUE,  /* auto_clear forbids OPERATE because of `address` */
	DP_SUPERSEDED,	   /* a later command asked for another mode */
	DP_NOT_EXCHANGING, /* the slave is not in data exchange, or has left it */
	DP_NO_REPLY,
	DP_REFUSED,	 /* `error` is an enum fdl_reply_function */
	DP_RECORD_ERROR, /* `error` is from dp_dpv1_error() */
	DP_BAD_REPLY,
	DP_TIMED_OUT,
};

/* The master holds on to it until the command_done hook. */
struct dp_command {
	enum dp_command_type type;
	enum dp_mode mode;
	uint8_t address;
	uint8_t control, groups;
	const struct dp_settings *settings;
	const bool *kept;
	uint8_t sap;
	struct dp_bytes data;

	enum dp_result result;
	uint32_t error;
	struct dp_bytes reply;
	enum fdl_station_type station_type;
	bool has_diagnosis;
	struct dp_diag_header diagnosis;

	/* The master's own. */
	struct dp_command *next, *next_in_line;
	enum {
		DP_PROGRESS_QUEUED,
		DP_PROGRESS_ARMED,
		DP_PROGRESS_SENT,
		DP_PROGRESS_SETTLING,
		DP_PROGRESS_FINISHED,
	} progress;
};

/* The SAP that reads a station's "cfg", "inputs" or "outputs"; 0 for any other word. */
uint8_t dp_query_sap(const char *what);
/* With `fixed`, the slave takes no further change until it is reset. */
struct dp_command dp_set_address_command(uint8_t from, uint8_t to, uint16_t ident, bool fixed);
