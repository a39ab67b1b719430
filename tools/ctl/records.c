/* The DP-V1 commands: records and alarms. */
#include <string.h>

#include "dp/dpv1.h"
#include "tools/ctl/commands.h"
#include "tools/ctl/describe.h"
#include "tools/ctl/table.h"

static void print_data(struct ctl *ctl UNUSED, const json_t *reply)
{
	print_line(stdout, "%s", json_text_at(reply, "data"));
}

int run_record(struct ctl *ctl)
{
	bool writing = strcmp(ctl->command->name, "record write") == 0;
	const char *most = ctl_option(ctl, OPTION_LENGTH);
	int64_t slot, index, length = 0;

	if (!ctl_number(ctl, ctl->arguments[1], "the slot", 0, DP_SLOT_MAX, &slot) ||
	    !ctl_number(ctl, ctl->arguments[2], "the index", 0, UINT8_MAX, &index) ||
	    (most && !ctl_number(ctl, most, "--length", 0, DP_RECORD_MAX, &length)))
		return EXIT_USAGE;
	return ctl_run(ctl, writing ? "WriteRecord" : "ReadRecord",
		       JSON_OBJECT({
			       { "slave", json_text(ctl->arguments[0]) },
			       { "slot", json_integer(slot) },
			       { "index", json_integer(index) },
			       { "length", most ? json_integer(length) : NULL },
			       { "data", writing ? json_text(ctl_join(ctl, 3)) : NULL },
		       }),
		       writing ? NULL : print_data);
}

static void print_alarms(struct ctl *ctl, const json_t *reply)
{
	struct table table = { .alignment = "rllll" };
	json_t *alarm;
	size_t index;

	if (json_integer_at(reply, "forgotten"))
		print_line(stdout,
			   "The list has overflowed: %lld older alarms are in the log only.",
			   json_integer_at(reply, "forgotten"));
	table_heading(&table, "ID,TIME,SLAVE,STATE,ALARM");
	json_array_foreach(json_object_get(reply, "alarms"), index, alarm) {
		bool pending = json_flag_at(alarm, "pending");

		table_cell(&table, "%lld", json_integer_at(alarm, "id"));
		table_cell(&table, "%s",
			   describe_time(&ctl->arena, json_number_at(alarm, "time"), 3));
		table_cell(&table, "%s", json_text_at(alarm, "slave"));
		table_text(&table, pending ? "pending" : "closed",
			   pending ? TONE_WARNING : TONE_PLAIN);
		table_cell(&table, "%s", json_text_at(alarm, "message"));
	}
	table_print(&table);
}

int run_alarms(struct ctl *ctl)
{
	return ctl_run(ctl, "GetAlarms",
		       json_pack("{so*}", "slave",
				 ctl->argument_count ? json_text(ctl->arguments[0]) : NULL),
		       print_alarms);
}

int run_acknowledge(struct ctl *ctl)
{
	int64_t id;

	if (!ctl_number(ctl, ctl->arguments[0], "the alarm's ID", 1, INT64_MAX - 1, &id))
		return EXIT_USAGE;
	return ctl_run(ctl, "AcknowledgeAlarm", json_pack("{sI}", "id", (json_int_t)id), NULL);
}
