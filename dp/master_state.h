/* What the files of the master share. Nothing outside dp/ includes this. */
#pragma once

#include "dp/acyclic.h"
#include "dp/master.h"

struct dp_master {
	struct dp_settings settings;
	struct dp_bus bus;
	struct dp_schedule schedule;
	struct dp_slave slaves[FDL_ADDRESS_COUNT]; /* by address */
	struct dp_slave *asked;			   /* whose request is under way, or NULL */
	struct dp_command *commands, *configuring;
	struct dp_acyclic acyclic;
	bool acyclic_turn; /* this cycle's transfer is still to come */
	uint64_t spare_ns; /* the next one in spare time, at the earliest; or TIME_NEVER */

	enum dp_mode wanted_mode;
	bool has_port;
	enum fdl_access access;
	bool has_polled;  /* since leaving STOP */
	bool mode_untold; /* the mode goes out before anything else */
	bool drained;	  /* on the way to STOP, all is said and the line is idle */
	uint64_t announce_ns;
	uint8_t control[2];
	uint64_t supervise_ns;
};

#define FOR_EACH_SLAVE(slave, master) \
	FOR_EACH(slave, (master)->schedule.slaves, (master)->schedule.slave_count)

static inline bool master_is_polling(const struct dp_master *master)
{
	return master->bus.mode >= DP_CLEAR && master->access == FDL_ACCESS_ACTIVE;
}

/* master.c */

/* Starts and stops the station and the slaves as the wanted mode demands. */
void master_apply_wishes(struct dp_master *master, uint64_t now_ns);
/* The slave whose Data_Control_Time runs out first, or NULL if none is watched. */
const struct dp_slave *master_most_overdue(const struct dp_master *master, uint64_t *due_ns);
/* Takes the new settings once the old slaves are released and no cycle is under way. */
void master_try_to_configure(struct dp_master *master, uint64_t now_ns);

/* master_cycle.c: as in struct fdl_user. */

bool master_next_request(void *context, uint64_t now_ns, struct fdl_request *request,
			 uint64_t *wake_ns);
void master_confirm(void *context, uint64_t now_ns, const struct fdl_frame *reply);

/* master_commands.c */

/* Hands back those that are done. */
void master_finish_commands(struct dp_master *master);
