#include "daemon/slaves.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "daemon/outputs.h"

void slaves_prepare(struct daemon *daemon, const struct plan *plan, const bool *kept,
		    struct bus_slave_setup setups[FDL_ADDRESS_COUNT])
{
	memset(setups, 0, FDL_ADDRESS_COUNT * sizeof(*setups));
	FOR_EACH(slave, plan->slaves, plan->slave_count) {
		const struct daemon_slave *running = slave_of(daemon, slave);
		bool keep = kept && kept[slave->settings->address];
		uint64_t watchdog_ns = keep && running->watchdog_ms
					       ? running->watchdog_ms * NS_PER_MS
					       : TIME_NEVER;

		setups[slave->settings->address] = (struct bus_slave_setup){
			.id = keep ? running->id : ++daemon->last_id,
			.input_bytes = slave->settings->data_bytes[DP_INPUT],
			.input_lifetime_ns = min_u64(slave->input_lifetime_ns, watchdog_ns),
			.safe_outputs = slave->safe_outputs,
		};
	}
}

void slaves_adopt(struct daemon *daemon, struct plan *plan, const struct bus_slave_setup *setups)
{
	for (size_t address = 0; address < FDL_ADDRESS_COUNT; address++) {
		struct daemon_slave *slave = &daemon->slaves[address];
		const struct plan_slave *planned = plan_slave_at(plan, address);
		unsigned int watchdog_ms = planned ? plan_watchdog_ms(planned) : 0;

		if (slave->id != setups[address].id) {
			if (slave->claim.owner)
				claim_end(daemon, slave->plan, "a reload changed the slave");
			free(slave->dropout);
			*slave = (struct daemon_slave){ .id = setups[address].id,
							.watchdog_ms = watchdog_ms };
		}
		slave->plan = planned;
		slave->watchdog_ms = min_u64(slave->watchdog_ms, watchdog_ms);
	}
	plan_destroy(daemon->plan);
	daemon->plan = plan;
}

/* During a reload, the bus thread may be ahead and speak of another slave at this address. */
static void fetch(const struct daemon *daemon, const struct plan_slave *slave,
		  const struct image_mailbox *mailbox, struct image_record *record)
{
	process_image_fetch(mailbox, record);
	if (record->id != daemon->slaves[slave->settings->address].id)
		*record = (struct image_record){ .state = DP_STATE_STOPPED };
}

void slave_status(const struct daemon *daemon, const struct plan_slave *slave,
		  struct dp_status *status)
{
	struct image_record record;

	fetch(daemon, slave, &daemon->image->status[slave->settings->address], &record);
	*status = (struct dp_status){ record.state, record.cause, .detail = record.detail };
	dp_bytes_set(&status->actual_cfg, record.bytes, record.length);
}

bool slave_inputs(const struct daemon *daemon, const struct plan_slave *slave,
		  struct dp_bytes *inputs)
{
	struct image_record record;

	fetch(daemon, slave, &daemon->image->shared->slaves[slave->settings->address].inputs,
	      &record);

	bool valid = clock_now_ns() <= record.time_ns;

	*inputs = (struct dp_bytes){ .length = slave->settings->data_bytes[DP_INPUT] };
	if (valid)
		dp_bytes_set(inputs, record.bytes, record.length);
	return valid;
}

void slave_diagnosis(const struct daemon *daemon, const struct plan_slave *slave,
		     struct dp_bytes *diagnosis)
{
	struct image_record record;

	fetch(daemon, slave, &daemon->image->diagnosis[slave->settings->address], &record);
	dp_bytes_set(diagnosis, record.bytes, record.length);
}
