#include "dp/master.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dp/acyclic.h"

/* A slave that missed a change of mode should not stay in the old one for long. */
#define ANNOUNCE_PERIOD_MAX_NS NS_PER_S
/* Between acyclic transfers in spare time, so that polling a slow slave fills no bus. */
#define SPARE_PAUSE_NS NS_PER_MS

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

static void report(const struct dp_master *master, const struct dp_event *event)
{
	master->bus.hooks.report(master->bus.hooks.context, event);
}

static bool is_polling(const struct dp_master *master)
{
	return master->bus.mode >= DP_CLEAR && master->access == FDL_ACCESS_ACTIVE;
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

/* Starts and stops the station and the slaves as the wanted mode demands. */
static void apply_wishes(struct dp_master *master, uint64_t now_ns)
{
	bool leaving = master->wanted_mode < DP_CLEAR && is_polling(master) && !master->drained;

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

/* The slave whose Data_Control_Time runs out first, or NULL if none is watched. */
static const struct dp_slave *most_overdue(const struct dp_master *master, uint64_t *due_ns)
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
	const struct dp_slave *slave = most_overdue(master, &master->supervise_ns);

	if (master->bus.mode == DP_OPERATE && slave && now_ns >= master->supervise_ns) {
		report(master, &(struct dp_event){ DP_EVENT_AUTO_CLEAR,
						   .address = slave->settings.address });
		master->wanted_mode = DP_CLEAR;
		apply_wishes(master, now_ns);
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

/* Takes the new settings once the old slaves are released and no cycle is under way. */
static void try_to_configure(struct dp_master *master, uint64_t now_ns)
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
	apply_wishes(master, now_ns);
}

static bool fill_control(struct dp_master *master, uint8_t control, uint8_t groups,
			 struct fdl_request *request)
{
	master->control[0] = control | (master->bus.mode == DP_CLEAR ? DP_CONTROL_CLEAR_DATA : 0);
	master->control[1] = groups;
	*request = (struct fdl_request){ FDL_BROADCAST,		FDL_SDN_HIGH,
					 DP_SAP_GLOBAL_CONTROL, DP_SAP_MASTER,
					 master->control,	.length = sizeof(master->control) };
	return true;
}

static bool announce_mode(struct dp_master *master, uint64_t now_ns, struct fdl_request *request)
{
	master->mode_untold = false;
	master->announce_ns = now_ns + min_u64(master->settings.data_control_time_ns / 2,
					       ANNOUNCE_PERIOD_MAX_NS);
	return fill_control(master, 0, 0, request);
}

static bool next_extra(struct dp_master *master, uint64_t now_ns, struct fdl_request *request)
{
	for (struct dp_command *command = master->commands; command; command = command->next) {
		if (command->type == DP_COMMAND_CONTROL && command->progress == DP_PROGRESS_ARMED) {
			command->progress = DP_PROGRESS_SENT;
			return fill_control(master, command->control, command->groups, request);
		}
	}
	/* Once per cycle at most, even if sending it takes longer than its period. */
	if (master->schedule.started_ns >= master->announce_ns)
		return announce_mode(master, now_ns, request);
	if (!master->acyclic_turn)
		return false;
	master->acyclic_turn = false;
	master->spare_ns = TIME_NEVER;
	return dp_acyclic_request(&master->acyclic, now_ns, request);
}

static bool use_spare_time(struct dp_master *master, uint64_t now_ns, struct fdl_request *request,
			   uint64_t *wake_ns)
{
	if (master->settings.fdl.multi_master ||
	    !dp_schedule_has_spare_time(&master->schedule, now_ns))
		return false;
	if (now_ns < master->spare_ns) {
		*wake_ns = min_u64(*wake_ns, master->spare_ns);
		return false;
	}
	master->spare_ns = TIME_NEVER;
	return dp_acyclic_request(&master->acyclic, now_ns, request);
}

static void advance_controls(struct dp_master *master, unsigned int from)
{
	for (struct dp_command *command = master->commands; command; command = command->next)
		if (command->type == DP_COMMAND_CONTROL && command->progress == from)
			command->progress++;
}

static void begin_cycle(struct dp_master *master, uint64_t now_ns)
{
	/* Data_Control_Time does not run while the master waits for its first turn on the bus. */
	if (!master->has_polled) {
		FOR_EACH_SLAVE(slave, master)
			(*slave)->exchanged_ns = now_ns;
		master->has_polled = true;
		master->supervise_ns = 0;
	}
	master->acyclic_turn = true;
	advance_controls(master, DP_PROGRESS_QUEUED);
	advance_controls(master, DP_PROGRESS_SENT);
	master->bus.hooks.begin_cycle(master->bus.hooks.context, now_ns);
}

static void end_cycle(struct dp_master *master, uint64_t now_ns)
{
	advance_controls(master, DP_PROGRESS_SETTLING);
	dp_schedule_end_cycle(&master->schedule, now_ns);
	master->bus.hooks.end_cycle(master->bus.hooks.context, now_ns);
	try_to_configure(master, now_ns);
}

static bool all_released(const struct dp_master *master)
{
	FOR_EACH_SLAVE(slave, master)
		if ((*slave)->phase != DP_PHASE_IDLE)
			return false;
	return true;
}

static bool next_request(void *context, uint64_t now_ns, struct fdl_request *request,
			 uint64_t *wake_ns)
{
	struct dp_master *master = context;

	*wake_ns = TIME_NEVER;
	if (master->bus.mode < DP_CLEAR)
		return dp_acyclic_request(&master->acyclic, now_ns, request);
	if (master->mode_untold)
		return announce_mode(master, now_ns, request);
	master->drained = master->wanted_mode < DP_CLEAR && all_released(master);

	while (!master->drained) {
		struct dp_turn turn = dp_schedule_next(&master->schedule, now_ns);

		switch (turn.type) {
		case DP_TURN_WAIT:
			*wake_ns = turn.wake_ns;
			return use_spare_time(master, now_ns, request, wake_ns);
		case DP_TURN_BEGIN:
			begin_cycle(master, now_ns);
			if (master->settings.isochronous)
				return fill_control(master, 0, DP_CLOCK_GROUP, request);
			break;
		case DP_TURN_SLAVE:
			master->asked = turn.slave;
			dp_slave_request(turn.slave, now_ns, request);
			return true;
		case DP_TURN_EXTRAS:
			if (next_extra(master, now_ns, request))
				return true;
			end_cycle(master, now_ns);
			/* One cycle for each visit of the token. */
			if (master->settings.fdl.multi_master)
				return false;
			break;
		}
	}
	return false;
}

static void confirm(void *context, uint64_t now_ns, const struct fdl_frame *reply)
{
	struct dp_master *master = context;
	struct dp_slave *slave = master->asked;

	if (master->acyclic.requesting) {
		dp_acyclic_confirm(&master->acyclic, now_ns, reply);
		master->spare_ns = now_ns + SPARE_PAUSE_NS;
	}
	if (!slave)
		return;

	bool was_running = dp_slave_is_running(slave);

	master->asked = NULL;
	dp_slave_confirm(slave, now_ns, reply);
	dp_schedule_confirm(&master->schedule, slave, now_ns);
	/* A slave heeds Global_Control only once it is ours, so a newcomer has missed the mode. */
	if (!was_running && dp_slave_is_running(slave))
		master->announce_ns = 0;
}

struct dp_master *dp_master_create(const struct dp_settings *settings, struct dp_stats *stats,
				   struct dp_hooks hooks)
{
	struct dp_master *master = must_alloc(sizeof(*master));
	struct fdl_user user = { next_request, confirm, take_fdl_event, master };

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
	apply_wishes(master, now_ns);
}

static enum dp_result start_acyclic(struct dp_master *master, struct dp_command *command)
{
	if (command->type < DP_COMMAND_PROBE)
		dp_ms1_submit(&master->slaves[command->address], command);
	else if (master->access == FDL_ACCESS_ACTIVE || master->access == FDL_ACCESS_LISTENING)
		dp_acyclic_submit(&master->acyclic, command);
	else
		return DP_NOT_POLLING;
	master->spare_ns = 0;
	dp_schedule_wake(&master->schedule);
	return command->result;
}

static enum dp_result start_command(struct dp_master *master, struct dp_command *command,
				    uint64_t now_ns)
{
	uint64_t due_ns;
	const struct dp_slave *slave = most_overdue(master, &due_ns);

	switch (command->type) {
	case DP_COMMAND_MODE:
		if (command->mode == DP_OPERATE && slave && now_ns >= due_ns) {
			command->address = slave->settings.address;
			return DP_SLAVE_OVERDUE;
		}
		master->wanted_mode = command->mode;
		break;
	case DP_COMMAND_ENABLE:
	case DP_COMMAND_DISABLE:
		master->slaves[command->address].enabled = command->type == DP_COMMAND_ENABLE;
		break;
	case DP_COMMAND_CONFIGURE:
		FOR_EACH_SLAVE(old, master)
			(*old)->retiring = !command->kept[(*old)->settings.address];
		break;
	case DP_COMMAND_CONTROL:
		break;
	default:
		return start_acyclic(master, command);
	}
	apply_wishes(master, now_ns);
	return DP_DONE;
}

void dp_master_submit(struct dp_master *master, struct dp_command *command, uint64_t now_ns)
{
	struct dp_command **end = &master->commands;

	command->next = NULL;
	command->progress = DP_PROGRESS_QUEUED;
	command->result = DP_DONE;
	command->result = start_command(master, command, now_ns);
	if (command->type == DP_COMMAND_CONFIGURE) {
		master->configuring = command;
		return;
	}
	while (*end)
		end = &(*end)->next;
	*end = command;
}

static bool is_finished(const struct dp_master *master, struct dp_command *command)
{
	const struct dp_slave *slave = &master->slaves[command->address];

	if (command->result != DP_DONE)
		return true;
	switch (command->type) {
	case DP_COMMAND_MODE:
		if (command->mode != master->wanted_mode) {
			command->result = DP_SUPERSEDED;
			return true;
		}
		return master->bus.mode == command->mode &&
		       !(master->mode_untold && is_polling(master));
	case DP_COMMAND_DISABLE:
		return slave->enabled || slave->phase == DP_PHASE_IDLE;
	case DP_COMMAND_CONTROL:
		if (!is_polling(master) && command->progress < DP_PROGRESS_SENT)
			command->result = DP_NOT_POLLING;
		return !is_polling(master) || command->progress == DP_PROGRESS_FINISHED;
	case DP_COMMAND_ENABLE:
		return true;
	default:
		return command->progress == DP_PROGRESS_FINISHED;
	}
}

static void finish_commands(struct dp_master *master)
{
	for (struct dp_command **link = &master->commands, *command; (command = *link);) {
		if (is_finished(master, command)) {
			*link = command->next;
			master->bus.hooks.command_done(master->bus.hooks.context, command);
		} else {
			link = &command->next;
		}
	}
}

size_t dp_master_poll(struct dp_master *master, uint64_t now_ns, const uint8_t **bytes,
		      uint64_t *deadline_ns)
{
	try_to_configure(master, now_ns);
	if (now_ns >= master->supervise_ns)
		supervise(master, now_ns);

	size_t size = fdl_station_poll(master->bus.station, now_ns, bytes, deadline_ns);

	if (size)
		return size;
	if (master->bus.mode != master->wanted_mode && (master->drained || !is_polling(master)))
		apply_wishes(master, now_ns);
	finish_commands(master);
	if (now_ns >= master->supervise_ns)
		supervise(master, now_ns);
	*deadline_ns = min_u64(*deadline_ns, master->supervise_ns);
	return 0;
}
