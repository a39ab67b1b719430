/*
 * A slave's acyclic channel: the records of its start-up, those of commands, and the
 * acknowledgement of its alarms.
 *
 * It opens with the first Data_Exchange. A job is one request, followed by polls
 * until the slave has its answer. Once a poll after the GSD's time limit comes back empty,
 * the slave restarts: nothing else ends a job on its side.
 */
#pragma once

#include "dp/alarms.h"
#include "dp/command.h"
#include "fdl/requester.h"

struct dp_slave;

/* They share one SAP, and then take turns, unless the slave has the extra one. */
enum dp_ms1_lane {
	DP_MS1_RECORDS,
	DP_MS1_ALARMS,
	DP_MS1_LANES,
};

/* Zeroed is closed. */
struct dp_ms1 {
	bool open;
	struct dp_ms1_job {
		bool polling;
		uint8_t header[DP_DPV1_HEADER_SIZE];
		uint64_t requested_ns, deadline_ns;
	} jobs[DP_MS1_LANES];
	size_t records_written;	     /* of the start-up's */
	struct dp_command *commands; /* the first is served first */
	struct dp_open_alarms alarms;
};

/* Takes DP_COMMAND_RECORD, _CALL and _ACKNOWLEDGE, and finishes them in time. */
void dp_ms1_submit(struct dp_slave *slave, struct dp_command *command);
/* Fails the commands and forgets the alarms. */
void dp_ms1_close(struct dp_slave *slave);

/* Offers new alarms to the user, in order, until it takes no more. */
void dp_ms1_deliver_alarms(struct dp_slave *slave);

/* Whether start-up records are still to be written. */
bool dp_ms1_is_starting(const struct dp_slave *slave);

bool dp_ms1_has_work(struct dp_slave *slave, enum dp_ms1_lane lane);
void dp_ms1_request(struct dp_slave *slave, enum dp_ms1_lane lane, uint64_t now_ns,
		    struct fdl_request *request);
void dp_ms1_confirm(struct dp_slave *slave, enum dp_ms1_lane lane, uint64_t now_ns,
		    const struct fdl_frame *reply);
