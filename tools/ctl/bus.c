/* Commands about the state of a running bus. */
#include <string.h>

#include "dp/settings.h"
#include "tools/ctl/commands.h"
#include "tools/ctl/table.h"

static const char *note_of(struct ctl *ctl, const json_t *slave)
{
	const char *note = NULL;

	if (*json_text_at(slave, "reason"))
		arena_join(&ctl->arena, &note, "%s", json_text_at(slave, "reason"));
	if (json_flag_at(slave, "diagnosis"))
		arena_join(&ctl->arena, &note, "reports a fault (see diag)");
	if (json_is_integer(json_object_get(slave, "claimed_by")))
		arena_join(&ctl->arena, &note, "claimed by pid %lld",
			   json_integer_at(slave, "claimed_by"));
	return note ? note : "";
}

static void print_status(struct ctl *ctl, const json_t *status)
{
	struct table table = { .alignment = "rllrrl" };
	const char *masters = NULL;
	json_t *entry;
	size_t index;

	print_line(stdout, "mode %s, %s at %lld bit/s, master %lld (%s), %lld cycles",
		   json_text_at(status, "mode"), json_text_at(status, "device"),
		   json_integer_at(status, "baud"), json_integer_at(status, "address"),
		   json_text_at(status, "access"), json_integer_at(status, "cycles"));
	json_array_foreach(json_object_get(status, "masters"), index, entry)
		arena_join(&ctl->arena, &masters, "%lld", json_integer_value(entry));
	if (masters)
		print_line(stdout, "other masters: %s", masters);
	if (*json_text_at(status, "problem"))
		print_line(stdout, "%s", json_text_at(status, "problem"));
	table_heading(&table, "ADDRESS,NAME,STATE,IN,OUT,NOTE");
	json_array_foreach(json_object_get(status, "slaves"), index, entry) {
		table_cell(&table, "%lld", json_integer_at(entry, "address"));
		table_cell(&table, "%s", json_text_at(entry, "name"));
		table_text(&table, json_text_at(entry, "state"),
			   tone_of_state(json_text_at(entry, "state")));
		table_cell(&table, "%lld", json_integer_at(entry, "input_bytes"));
		table_cell(&table, "%lld", json_integer_at(entry, "output_bytes"));
		table_cell(&table, "%s", note_of(ctl, entry));
	}
	table_print(&table);
}

int run_status(struct ctl *ctl)
{
	return ctl_run(ctl, "GetStatus", NULL, print_status);
}

static void print_diagnosis(struct ctl *ctl UNUSED, const json_t *reply)
{
	const json_t *messages = json_object_get(reply, "messages");
	const char *raw = json_text_at(reply, "raw");
	json_t *message;
	size_t index;

	print_line(stdout, "%s (%lld): %s", json_text_at(reply, "name"),
		   json_integer_at(reply, "address"), json_text_at(reply, "state"));
	json_array_foreach(messages, index, message) {
		const char *help =
			json_string_value(json_array_get(json_object_get(reply, "help"), index));

		print_line(stdout, "  %s", json_string_value(message));
		if (help && *help)
			print_line(stdout, "    %s", help);
	}
	if (!json_array_size(messages))
		print_line(stdout, *raw ? "  nothing to report" : "  no diagnosis has been read");
	if (*raw)
		print_line(stdout, "raw: %s", raw);
}

int run_diag(struct ctl *ctl)
{
	return ctl_run(ctl, "GetDiagnosis",
		       json_pack("{so}", "slave", json_text(ctl->arguments[0])), print_diagnosis);
}

int run_mode(struct ctl *ctl)
{
	enum dp_mode mode = dp_mode_by_name(ctl->arguments[0]);

	if (mode == DP_MODE_COUNT)
		return ctl_usage(ctl, "there is no mode \"%s\"", ctl->arguments[0]);
	return ctl_run(ctl, "SetMode", json_pack("{ss}", "mode", dp_mode_names[mode]), NULL);
}

int run_enable(struct ctl *ctl)
{
	return ctl_run(ctl, "SetEnabled",
		       json_pack("{so sb}", "slave", json_text(ctl->arguments[0]), "enabled",
				 strcmp(ctl->command->name, "enable") == 0),
		       NULL);
}

int run_global_control(struct ctl *ctl)
{
	json_t *groups = json_array();
	int64_t group;

	FOR_EACH(argument, ctl->arguments, ctl->argument_count) {
		if (!ctl_number(ctl, *argument, "a group", 1, DP_GROUP_COUNT, &group)) {
			json_decref(groups);
			return EXIT_USAGE;
		}
		json_array_append_new(groups, json_integer(group));
	}
	return ctl_run(ctl, "GlobalControl",
		       json_pack("{ss so}", "command", ctl->command->name, "groups", groups), NULL);
}

static void print_reload(struct ctl *ctl UNUSED, const json_t *reply)
{
	struct table table = { .alignment = "rlll" };
	bool applied = json_flag_at(reply, "applied");
	size_t index, undisturbed = 0;
	json_t *change;

	ctl_print_messages(json_object_get(reply, "messages"));
	if (*json_text_at(reply, "bus_restart"))
		print_line(stdout,
			   applied ? "the whole bus restarts because %s"
				   : "the whole bus would restart because %s; that needs "
				     "--restart-bus",
			   json_text_at(reply, "bus_restart"));
	json_array_foreach(json_object_get(reply, "slaves"), index, change) {
		if (strcmp(json_text_at(change, "action"), "keep") == 0 &&
		    !*json_text_at(change, "reason")) {
			undisturbed++;
			continue;
		}
		if (!table.count)
			table_heading(&table, "ADDRESS,NAME,ACTION,REASON");
		table_cell(&table, "%lld", json_integer_at(change, "address"));
		table_cell(&table, "%s", json_text_at(change, "name"));
		table_cell(&table, "%s", json_text_at(change, "action"));
		table_cell(&table, "%s", json_text_at(change, "reason"));
	}
	table_print(&table);
	print_line(stdout,
		   applied ? "reloaded; %zu slave%s undisturbed"
			   : "dry run: nothing was changed; %zu slave%s would be undisturbed",
		   undisturbed, plural(undisturbed));
}

int run_reload(struct ctl *ctl)
{
	return ctl_run(ctl, "Reload",
		       json_pack("{sb sb}", "dry_run", ctl_option(ctl, OPTION_DRY_RUN) != NULL,
				 "restart_bus", ctl_option(ctl, OPTION_RESTART_BUS) != NULL),
		       print_reload);
}
