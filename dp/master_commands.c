/* Starts commands, and tells when each is done. */
#include "dp/master_state.h"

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
	const struct dp_slave *slave = master_most_overdue(master, &due_ns);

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
	master_apply_wishes(master, now_ns);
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
		       !(master->mode_untold && master_is_polling(master));
	case DP_COMMAND_DISABLE:
		return slave->enabled || slave->phase == DP_PHASE_IDLE;
	case DP_COMMAND_CONTROL:
		if (!master_is_polling(master) && command->progress < DP_PROGRESS_SENT)
			command->result = DP_NOT_POLLING;
		return !master_is_polling(master) || command->progress == DP_PROGRESS_FINISHED;
	case DP_COMMAND_ENABLE:
		return true;
	default:
		return command->progress == DP_PROGRESS_FINISHED;
	}
}

void master_finish_commands(struct dp_master *master)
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
