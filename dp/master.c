/* The modes, their supervision, and changes of settings. */
#include "dp/master.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dp/master_state.h"

static void report(const struct dp_master *master, const struct dp_event *event)
{
	master->bus.hooks.report(master->bus.hooks.context, event);
}

static void lose_bus(struct dp_master *master)
{
	master->asked = NULL;
	dp_acyclic_lose_bus(&master->acyclic);
	FOR_EACH_SLAVE(slave, master)
		dp_slave_lose_bus(*slave);
}

static void take_fdl_event(void *context, const struct fdl_event *event)
{
	struct dp_master *master = context;

	report(master, &(struct dp_event){ DP_EVENT_FDL, .fdl = *event });
	if (event->type != FDL_EVENT_ACCESS)
		return;
	if (event->access != FDL_ACCESS_ACTIVE &&
	    (event->access != FDL_ACCESS_LISTENING || master->access == FDL_ACCESS_ACTIVE))
		lose_bus(master);
	master->access = event->access;
	master->mode_untold = true;
	dp_schedule_reset(&master->schedule);
}

static void set_mode(struct dp_master *master, enum dp_mode mode)
{
	if (mode == master->bus.mode)
		return;
	if (mode < DP_CLEAR) {
		master->has_polled = false;
		dp_schedule_reset(&master->schedule);
	}
	master->bus.mode = mode;
	master->mode_untold = true;
	report(master, &(struct dp_event){ DP_EVENT_MODE, .mode = mode });
}

void master_apply_wishes(struct dp_master *master, uint64_t now_ns)
{
	bool leaving = master->wanted_mode < DP_CLEAR && master_is_polling(master) &&
		       !master->drained;

	/* The way down leads through CLEAR, where the slaves are released. */
	set_mode(master, leaving ? DP_CLEAR : master->wanted_mode);
	master->drained = false;
	fdl_station_set_online(master->bus.station,
			       master->has_port && master->bus.mode != DP_OFFLINE, now_ns);
	FOR_EACH_SLAVE(slave, master) {
		if ((*slave)->enabled && !(*slave)->retiring && master->wanted_mode >= DP_CLEAR)
			dp_slave_start(*slave, now_ns);
		else
			dp_slave_stop(*slave);
	}
	if (master->access != FDL_ACCESS_ACTIVE && master->access != FDL_ACCESS_LISTENING)
		lose_bus(master);
	dp_schedule_wake(&master->schedule);
	master->supervise_ns = 0;
}

const struct dp_slave *master_most_overdue(const struct dp_master *master, uint64_t *due_ns)
{
	const struct dp_slave *found = NULL;

	*due_ns = TIME_NEVER;
	if (!master->settings.auto_clear || !master->has_polled)
		return NULL;
	FOR_EACH_SLAVE(slave, master)
		if ((*slave)->wanted && (!found || (*slave)->exchanged_ns < found->exchanged_ns))
			found = *slave;
	if (found)
		*due_ns = found->exchanged_ns + master->settings.data_control_time_ns;
	return found;
}

static void supervise(struct dp_master *master, uint64_t now_ns)
{
	const struct dp_slave *slave = master_most_overdue(master, &master->supervise_ns);

	if (master->bus.mode == DP_OPERATE && slave && now_ns >= master->supervise_ns) {
		report(master, &(struct dp_event){ DP_EVENT_AUTO_CLEAR,
						   .address = slave->settings.address });
		master->wanted_mode = DP_CLEAR;
		master_apply_wishes(master, now_ns);
	}
	if (master->bus.mode != DP_OPERATE)
		master->supervise_ns = TIME_NEVER;
}

static void adopt_settings(struct dp_master *master, const struct dp_settings *settings,
			   const bool *kept)
{
	if (settings->cycle_ns != master->settings.cycle_ns)
		dp_schedule_reset(&master->schedule);
	master->settings = *settings;
	master->settings.slaves = NULL; /* each slave has its own copy */
	master->schedule.slave_count = 0;
	FOR_EACH(given, settings->slaves, settings->slave_count) {
		struct dp_slave *slave = &master->slaves[given->address];
		/* What a command has set holds, unless the settings change it too. */
		bool enabled = slave->bus && slave->settings.enabled == given->enabled
				       ? slave->enabled
				       : given->enabled;

		if (kept && kept[given->address])
			slave->settings = *given;
		else
			dp_slave_init(slave, &master->bus, given);
		slave->enabled = enabled;
		master->schedule.slaves[master->schedule.slave_count++] = slave;
	}
	FOR_EACH(slave, master->slaves, FDL_ADDRESS_COUNT)
		if (slave->retiring)
			*slave = (struct dp_slave){ 0 };
}

void master_try_to_configure(struct dp_master *master, uint64_t now_ns)
{
	struct dp_command *command = master->configuring;

	if (!command || master->asked || master->acyclic.requesting ||
	    master->schedule.stage != DP_STAGE_PAUSE)
		return;
	FOR_EACH_SLAVE(slave, master)
		if ((*slave)->retiring && (*slave)->phase != DP_PHASE_IDLE)
			return;
	adopt_settings(master, command->settings, command->kept);
	master->configuring = NULL;
	master->bus.hooks.command_done(master->bus.hooks.context, command);
	master_apply_wishes(master, now_ns);
}

struct dp_master *dp_master_create(const struct dp_settings *settings, struct dp_stats *stats,
				   struct dp_hooks hooks)
{
	struct dp_master *master = must_alloc(sizeof(*master));
	struct fdl_user user = { master_next_request, master_confirm, take_fdl_event, master };

	master->bus = (struct dp_bus){
		.settings = &master->settings,
		.hooks = hooks,
		.stats = stats,
		.station = fdl_station_create(&master->settings.fdl, &stats->fdl, user),
	};
	master->schedule.bus = &master->bus;
	master->acyclic.schedule = &master->schedule;
	master->acyclic.slaves = master->slaves;
	adopt_settings(master, settings, NULL);
	return master;
}

void dp_master_destroy(struct dp_master *master)
{
	fdl_station_destroy(master->bus.station);
	free(master);
}

struct fdl_station *dp_master_station(struct dp_master *master)
{
	return master->bus.station;
}

void dp_master_set_port(struct dp_master *master, bool present, uint64_t now_ns)
{
	master->has_port = present;
	master_apply_wishes(master, now_ns);
}

size_t dp_master_poll(struct dp_master *master, uint64_t now_ns, const uint8_t **bytes,
		      uint64_t *deadline_ns)
{
	master_try_to_configure(master, now_ns);
	if (now_ns >= master->supervise_ns)
		supervise(master, now_ns);

	size_t size = fdl_station_poll(master->bus.station, now_ns, bytes, deadline_ns);

	if (size)
		return size;
	if (master->bus.mode != master->wanted_mode &&
	    (master->drained || !master_is_polling(master)))
		master_apply_wishes(master, now_ns);
	master_finish_commands(master);
	if (now_ns >= master->supervise_ns)
		supervise(master, now_ns);
	*deadline_ns = min_u64(*deadline_ns, master->supervise_ns);
	return 0;
}
