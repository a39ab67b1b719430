/* The plan's slaves as the bus thread reports them. */
#pragma once

#include "daemon/daemon.h"

/* Gives new ids to the slaves of `plan` that are not marked in `kept`, which may be NULL. */
void slaves_prepare(struct daemon *daemon, const struct plan *plan, const bool *kept,
		    struct bus_slave_setup setups[FDL_ADDRESS_COUNT]);
/* Makes `plan` the daemon's, once the bus thread runs with `setups`. */
void slaves_adopt(struct daemon *daemon, struct plan *plan, const struct bus_slave_setup *setups);
void slave_status(const struct daemon *daemon, const struct plan_slave *slave,
		  struct dp_status *status);
/* Returns whether they are valid. If not, they are zeros. */
bool slave_inputs(const struct daemon *daemon, const struct plan_slave *slave,
		  struct dp_bytes *inputs);
void slave_diagnosis(const struct daemon *daemon, const struct plan_slave *slave,
		     struct dp_bytes *diagnosis);

static inline struct daemon_slave *slave_of(struct daemon *daemon, const struct plan_slave *slave)
{
	return &daemon->slaves[slave->settings->address];
}
