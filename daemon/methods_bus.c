/* The state of the bus and its slaves, and the orders that change it. */
#include <string.h>

#include "base/json.h"
#include "config/explain.h"
#include "daemon/jobs.h"
#include "daemon/log.h"
#include "daemon/methods.h"
#include "daemon/reload.h"
#include "daemon/report.h"
#include "daemon/slaves.h"
#include "dp/diagnosis.h"

static json_t *describe_slave(struct daemon *daemon, const struct plan_slave *slave,
			      struct arena *arena)
{
	const struct client *owner = slave_of(daemon, slave)->claim.owner;
	struct dp_bytes diagnosis;
	struct dp_status status;

	slave_status(daemon, slave, &status);
	slave_diagnosis(daemon, slave, &diagnosis);
	return JSON_OBJECT({
		{ "name", json_text(slave->name) },
		{ "address", json_integer(slave->settings->address) },
		{ "state", json_text(dp_state_names[status.state]) },
		{ "reason", json_text(explain_status(slave, &status, arena)) },
		{ "diagnosis",
		  json_boolean(diagnosis.length && diagnosis.bytes[0] & DP_DIAG_EXT_DIAG) },
		{ "input_bytes", json_integer(slave->settings->data_bytes[DP_INPUT]) },
		{ "output_bytes", json_integer(slave->settings->data_bytes[DP_OUTPUT]) },
		{ "claimed_by", owner ? json_integer(owner->peer.pid) : json_null() },
	});
}

void method_get_status(struct client *client, json_t *parameters UNUSED)
{
	struct daemon *daemon = client->daemon;
	const struct plan *plan = daemon->plan;
	json_t *slaves = json_array(), *masters = json_array();
	struct arena arena = { 0 };

	FOR_EACH_SLAVE_OF(slave, daemon)
		json_array_append_new(slaves, describe_slave(daemon, slave, &arena));
	for (int address = 0; address < FDL_ADDRESS_COUNT; address++)
		if (daemon->image->masters[address])
			json_array_append_new(masters, json_integer(address));
	call_reply(client,
		   JSON_OBJECT({
			   { "mode", json_text(dp_mode_names[atomic_load(&daemon->image->mode)]) },
			   { "access", json_text(report_access_name(daemon)) },
			   { "problem", json_text(report_problem(daemon, &arena)) },
			   { "device", json_text(plan->device) },
			   { "baud", json_integer(plan->serial.bits_per_s) },
			   { "address", json_integer(plan->dp.fdl.address) },
			   { "masters", masters },
			   { "cycles", json_integer(counter_get(&daemon->image->stats.cycles)) },
			   { "slaves", slaves },
		   }));
	arena_release(&arena);
}

void method_get_diagnosis(struct client *client, json_t *parameters)
{
	const struct plan_slave *slave = call_find_slave(client,
							 json_object_get(parameters, "slave"));
	struct arena arena = { 0 };
	struct dp_status status;
	struct dp_bytes raw;

	if (!slave)
		return;
	slave_status(client->daemon, slave, &status);
	slave_diagnosis(client->daemon, slave, &raw);

	struct gsd_diag_context context = plan_diag_context(slave);
	struct gsd_diag_messages explained = gsd_diagnosis_explain(&context, raw.bytes, raw.length,
								   &arena);
	const char *reason = explain_status(slave, &status, &arena);
	json_t *messages = json_array(), *help = json_array();

	if (reason) {
		json_array_append_new(messages, json_text(arena_printf(&arena, "%s: %s",
								       dp_state_names[status.state],
								       reason)));
		json_array_append_new(help, json_string(""));
	}
	FOR_EACH(message, explained.items, explained.count) {
		json_array_append_new(messages, json_text(message->text));
		json_array_append_new(help, json_text(message->help ? message->help : ""));
	}
	call_reply(client, JSON_OBJECT({
				   { "name", json_text(slave->name) },
				   { "address", json_integer(slave->settings->address) },
				   { "state", json_text(dp_state_names[status.state]) },
				   { "raw", json_hex(raw.bytes, raw.length) },
				   { "messages", messages },
				   { "help", help },
			   }));
	arena_release(&arena);
}

static void confirm_command(struct daemon *daemon, struct bus_job *job)
{
	const struct dp_command *command = &job->command;
	const struct plan_slave *slave = daemon->slaves[command->address].plan;

	if (command->result == DP_SLAVE_OVERDUE)
		call_fail(job->client, "WrongState",
			  "auto_clear forbids OPERATE while %s exchanges no data; repair or "
			  "disable it",
			  slave ? slave->name : "a slave");
	else if (command->result == DP_SUPERSEDED)
		call_fail(job->client, "WrongState", "another change of mode came in between");
	else if (command->result == DP_NOT_POLLING)
		call_fail(job->client, "WrongState",
			  "the master is not polling the slaves; see profibusctl status");
	else if (command->type == DP_COMMAND_MODE)
		call_reply(job->client, json_pack("{ss}", "mode", dp_mode_names[command->mode]));
	else
		call_reply(job->client, NULL);
}

static void submit(struct client *client, struct dp_command command)
{
	jobs_submit(client->daemon, &(struct bus_job){ .command = command,
						       .done = confirm_command,
						       .client = client });
}

void method_set_mode(struct client *client, json_t *parameters)
{
	const char *name = json_text_at(parameters, "mode");
	enum dp_mode mode = dp_mode_by_name(name);

	if (mode == DP_MODE_COUNT) {
		call_fail(client, "InvalidValue",
			  "there is no mode \"%.80s\"; the modes are operate, clear, stop and "
			  "offline",
			  name);
	} else if (call_may_submit(client)) {
		log_event(LOG_NOTICE, "command", NULL, "mode %s requested by %s",
			  dp_mode_names[mode], client->requester);
		submit(client, (struct dp_command){ DP_COMMAND_MODE, .mode = mode });
	}
}

void method_set_enabled(struct client *client, json_t *parameters)
{
	const struct plan_slave *slave = call_find_slave(client,
							 json_object_get(parameters, "slave"));
	bool enabled = json_flag_at(parameters, "enabled");

	if (!slave || !call_may_submit(client))
		return;
	log_event(LOG_NOTICE, "command", slave, "%s by %s", enabled ? "enabled" : "disabled",
		  client->requester);
	submit(client, (struct dp_command){ enabled ? DP_COMMAND_ENABLE : DP_COMMAND_DISABLE,
					    .address = slave->settings->address });
}

static const struct control {
	const char *name;
	enum dp_global_control bit;
	enum dp_prm_status needs;
} controls[] = {
	{ "sync", DP_CONTROL_SYNC, DP_PRM_SYNC_REQ },
	{ "unsync", DP_CONTROL_UNSYNC, DP_PRM_SYNC_REQ },
	{ "freeze", DP_CONTROL_FREEZE, DP_PRM_FREEZE_REQ },
	{ "unfreeze", DP_CONTROL_UNFREEZE, DP_PRM_FREEZE_REQ },
};

static bool parse_groups(struct client *client, const json_t *groups, uint8_t *mask)
{
	json_t *group;
	size_t index;

	json_array_foreach(groups, index, group) {
		json_int_t number = json_integer_value(group);

		if (number < 1 || number > DP_GROUP_COUNT) {
			call_fail(client, "InvalidValue", "groups are numbers from 1 to 8");
			return false;
		}
		*mask |= 1 << (number - 1);
	}
	return true;
}

/* A command that no slave would obey is a mistake that should not pass in silence. */
static bool reaches_a_slave(struct client *client, const struct control *control, uint8_t groups)
{
	FOR_EACH_SLAVE_OF(slave, client->daemon) {
		const uint8_t *prm = slave->settings->set_prm.bytes;

		if (prm[DP_PRM_STATUS] & control->needs && (!groups || groups & prm[DP_PRM_GROUPS]))
			return true;
	}
	call_fail(client, "InvalidValue",
		  "no slave%s takes %s; see groups:, sync: and freeze: in the bus YAML",
		  groups ? " in these groups" : "", control->name);
	return false;
}

void method_global_control(struct client *client, json_t *parameters)
{
	uint8_t groups = 0;

	FOR_EACH(control, controls, ARRAY_SIZE(controls)) {
		if (strcmp(control->name, json_text_at(parameters, "command")) != 0)
			continue;
		if (parse_groups(client, json_object_get(parameters, "groups"), &groups) &&
		    reaches_a_slave(client, control, groups) && call_may_submit(client))
			submit(client,
			       (struct dp_command){ DP_COMMAND_CONTROL, .control = control->bit,
						    .groups = groups });
		return;
	}
	call_fail(client, "InvalidValue", "the commands are sync, unsync, freeze and unfreeze");
}

void method_reload(struct client *client, json_t *parameters)
{
	reload_start(client->daemon, client, json_flag_at(parameters, "dry_run"),
		     json_flag_at(parameters, "restart_bus"));
}
