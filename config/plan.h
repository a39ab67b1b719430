/* A bus YAML and its GSD files as one validated plan. It never changes after loading. */
#pragma once

#include "base/text_file.h"
#include "config/tag.h"
#include "dp/set_prm.h"
#include "dp/settings.h"
#include "fdl/port_kind.h"
#include "fdl/serial.h"
#include "gsd/diagnosis.h"

enum plan_telegram {
	PLAN_SET_PRM,
	PLAN_EXT_PRM,
	PLAN_TELEGRAMS,
};

/* The blocks that the master puts at `offset` into a telegram's user parameters. */
struct plan_addition {
	size_t offset, length;
	uint8_t *bytes;
};

/* Part of another slave's inputs, which this one takes from the bus. */
struct plan_link {
	const struct plan_slave *publisher;
	uint8_t input, length;
	int slot;	/* or GSD_NO_SLOT, if the slave decides */
	uint8_t output; /* within the slot */
};

struct plan_isochronous {
	uint64_t ti_ns, to_ns;
	uint64_t jitter_ns; /* that it tolerates in the clock; 0 if it is not isochronous */
};

struct plan_slave {
	const char *name;
	struct dp_slave_settings *settings; /* its entry in plan->dp.slaves */
	uint16_t ident;

	const struct gsd *gsd; /* or NULL */
	struct gsd_layout layout;
	bool raw_user_prm, raw_ext_prm; /* the layout's parameters are not what is sent */
	bool raw_cfg;			/* nor are its modules */
	bool has_dpv1_status;
	struct dp_bytes user_prm; /* without the additions, so the layout's offsets hold */
	struct gsd_bytes ext_prm; /* likewise */
	struct plan_addition added[PLAN_TELEGRAMS];
	struct plan_link *links;
	size_t link_count;
	struct plan_isochronous isochronous;

	struct dp_watchdog watchdog;
	bool watchdog_on, watchdog_given;
	uint64_t input_lifetime_ns; /* older inputs are not valid, whatever else is known */
	struct dp_bytes safe_outputs;
	struct tag *tags;
	size_t tag_count;
};

struct plan {
	struct arena arena;
	const char *path;
	const char *device;
	enum port_kind port_kind;
	struct serial_settings serial;
	enum dp_mode mode;
	int priority;
	int cpu; /* or -1 */
	bool busy_poll;

	struct dp_settings dp;
	struct plan_slave *slaves;
	size_t slave_count;
	uint64_t cycle_ns; /* expected, on the wire */

	/* For explaining the values. */
	bool latency_given, retries_given, control_time_given;
	const struct plan_slave *slowest_slave, *interval_slave;
	const struct gsd *master_gsd;

	struct gsd **gsds;
	size_t gsd_count;
};

/* Adds all findings to `messages`; returns NULL after any error. `device` may be NULL. */
struct plan *plan_load(const char *path, const char *device, struct messages *messages);
/* The same from text, which it may change. `path` names it and says where GSD files are. */
struct plan *plan_load_text(struct text text, const char *path, const char *device,
			    struct messages *messages);
void plan_destroy(struct plan *plan);

/* By name in any letter case, or by address. NULL if there is none. */
const struct plan_slave *plan_find_slave(const struct plan *plan, const char *name);
const struct plan_slave *plan_slave_at(const struct plan *plan, unsigned int address);
const struct tag *plan_find_tag(const struct plan_slave *slave, const char *name);

/* Where a slot's data lies; false if there is none. Without a GSD, each identifier is a slot. */
bool plan_slot_data(const struct plan_slave *slave, unsigned int slot, enum dp_direction direction,
		    struct gsd_span *span);

struct gsd_diag_context plan_diag_context(const struct plan_slave *slave);

/* What a cycle's telegrams take on the wire, with any clock telegram. */
uint64_t plan_cyclic_ns(const struct plan *plan);

static inline bool plan_is_raw(const struct plan_slave *slave, enum plan_telegram telegram)
{
	return telegram == PLAN_SET_PRM ? slave->raw_user_prm : slave->raw_ext_prm;
}

static inline unsigned int plan_watchdog_ms(const struct plan_slave *slave)
{
	return slave->watchdog_on ? dp_watchdog_ms(slave->watchdog) : 0;
}
