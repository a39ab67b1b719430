/* Turns the schedule into requests, and adds the master's own telegrams. */
#include "dp/master_state.h"

/* A slave that missed a change of mode should not stay in the old one for long. */
#define ANNOUNCE_PERIOD_MAX_NS NS_PER_S
/* Between acyclic transfers in spare time, so that polling a slow slave fills no bus. */
#define SPARE_PAUSE_NS NS_PER_MS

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
	master_try_to_configure(master, now_ns);
}

static bool all_released(const struct dp_master *master)
{
	FOR_EACH_SLAVE(slave, master)
		if ((*slave)->phase != DP_PHASE_IDLE)
			return false;
	return true;
}

bool master_next_request(void *context, uint64_t now_ns, struct fdl_request *request,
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

void master_confirm(void *context, uint64_t now_ns, const struct fdl_frame *reply)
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
