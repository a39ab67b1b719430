/* Commands that read, write and follow process data. */
#include <string.h>

#include "base/number.h"
#include "tools/ctl/commands.h"
#include "tools/ctl/describe.h"
#include "tools/ctl/table.h"

/* "conveyor" or "conveyor.speed" as parameters. */
static json_t *parse_target(struct ctl *ctl, const char *target)
{
	const char *dot = strchr(target, '.');

	return json_pack("{so so*}", "slave",
			 json_text(dot ? arena_copy(&ctl->arena, target, dot - target) : target),
			 "tag", dot ? json_text(dot + 1) : NULL);
}

static void print_tag(struct ctl *ctl, const json_t *tag)
{
	print_line(stdout, "%s", describe_tag_value(&ctl->arena, tag));
}

static void print_slave(struct ctl *ctl, const json_t *reply)
{
	struct table table = { .alignment = "ll" };
	const char *inputs = json_text_at(reply, "inputs"),
		   *outputs = json_text_at(reply, "outputs");
	bool valid = json_flag_at(reply, "valid");
	json_t *tag;
	size_t index;

	table_cell(&table, "inputs");
	if (valid)
		table_cell(&table, "%s", *inputs ? inputs : "none");
	else
		table_text(&table,
			   arena_printf(&ctl->arena, "invalid (%s)", json_text_at(reply, "state")),
			   TONE_BAD);
	table_cell(&table, "outputs");
	table_cell(&table, "%s", *outputs ? outputs : "none");
	json_array_foreach(json_object_get(reply, "tags"), index, tag) {
		table_cell(&table, ".%s", json_text_at(tag, "name"));
		table_cell(&table, "%s", describe_tag_value(&ctl->arena, tag));
	}
	table_print(&table);
}

int run_read(struct ctl *ctl)
{
	json_t *target = parse_target(ctl, ctl->arguments[0]);

	if (json_object_get(target, "tag"))
		return ctl_run(ctl, "ReadTag", target, print_tag);
	return ctl_run(ctl, "Read", target, print_slave);
}

/* Anything but a number or a truth value goes as text, for the daemon to refuse by its type. */
static json_t *parse_write(struct ctl *ctl, const char *target, const char *text)
{
	json_t *write = parse_target(ctl, target);
	double number;
	bool flag;

	if (!json_object_get(write, "tag"))
		json_object_set_new(write, "outputs", json_text(text));
	else if (number_parse_real(text, &number))
		json_object_set_new(write, "value", json_real(number));
	else
		json_object_set_new(write, "value",
				    number_parse_boolean(text, &flag) ? json_boolean(flag)
								      : json_text(text));
	return write;
}

static void print_written(struct ctl *ctl UNUSED, const json_t *reply)
{
	if (!json_flag_at(reply, "sent"))
		print_line(stderr, "profibusctl: stored; it goes out once the mode is operate and "
				   "the slave exchanges data");
}

int run_write(struct ctl *ctl)
{
	if (!strchr(ctl->arguments[0], '=')) {
		if (ctl->argument_count < 2)
			return ctl_usage(ctl, "the value is missing");
		return ctl_run(ctl, "Write", parse_write(ctl, ctl->arguments[0], ctl_join(ctl, 1)),
			       print_written);
	}

	json_t *writes = json_array();

	FOR_EACH(argument, ctl->arguments, ctl->argument_count) {
		const char *sign = strrchr(*argument, '=');

		if (!sign) {
			json_decref(writes);
			return ctl_usage(ctl,
					 "\"%s\" is not TARGET=VALUE; write hex bytes without "
					 "blanks, or in quotes",
					 *argument);
		}
		json_array_append_new(
			writes,
			parse_write(ctl, arena_copy(&ctl->arena, *argument, sign - *argument),
				    sign + 1));
	}
	return ctl_run(ctl, "WriteMany", json_pack("{so}", "writes", writes), print_written);
}

struct watch {
	bool synced;
	int64_t left; /* changes to show; negative for no end */
};

/* NULL for what is not worth a line. */
static const char *describe_event(const json_t *event, bool synced, struct arena *arena)
{
	const char *kind = json_text_at(event, "event"), *reason = json_text_at(event, "reason"),
		   *list = NULL;
	json_t *message;
	size_t index;

	if (strcmp(kind, "inputs") == 0 && !json_flag_at(event, "valid"))
		return "inputs invalid";
	if (strcmp(kind, "inputs") == 0)
		return *json_text_at(event, "inputs")
			       ? arena_printf(arena, "inputs %s", json_text_at(event, "inputs"))
			       : NULL;
	if (strcmp(kind, "state") == 0)
		return arena_printf(arena, "%s%s%s", json_text_at(event, "state"),
				    *reason ? ": " : "", reason);
	if (strcmp(kind, "bus") == 0)
		return arena_printf(arena, "mode %s, %s", json_text_at(event, "mode"),
				    json_text_at(event, "access"));
	if (strcmp(kind, "lost") == 0)
		return arena_printf(arena, "%lld events were lost; the present values follow",
				    json_integer_at(event, "count"));
	if (strcmp(kind, "alarm") == 0)
		return arena_printf(arena, "alarm %lld: %s",
				    json_integer_at(json_object_get(event, "alarm"), "id"),
				    json_text_at(json_object_get(event, "alarm"), "message"));
	if (strcmp(kind, "synced") == 0)
		return NULL;
	json_array_foreach(json_object_get(event, "messages"), index, message)
		arena_join_clause(arena, &list, json_string_value(message));
	if (list)
		return arena_printf(arena, "%s: %s", kind, list);
	if (strcmp(kind, "diagnosis") == 0)
		return synced && *json_text_at(event, "raw") ? "diagnosis: all clear" : NULL;
	return kind;
}

static bool show_event(struct ctl *ctl, const json_t *event, void *context)
{
	struct watch *watch = context;
	struct arena arena = { 0 };
	const char *text = describe_event(event, watch->synced, &arena),
		   *slave = json_text_at(event, "slave");

	if (ctl->json)
		ctl_print_json_line(event);
	else if (text)
		print_line(stdout, "%s %s%s%s",
			   describe_time(&arena, json_number_at(event, "time"), 3), slave,
			   *slave ? ": " : "", text);
	arena_release(&arena);
	watch->left -= watch->synced;
	watch->synced |= strcmp(json_text_at(event, "event"), "synced") == 0;
	return !watch->synced || watch->left;
}

int run_watch(struct ctl *ctl)
{
	const char *count = ctl_option(ctl, OPTION_COUNT), *topics = ctl_option(ctl, OPTION_EVENTS);
	struct watch watch = { .left = -1 };

	if (count && !ctl_number(ctl, count, "--count", 0, INT32_MAX, &watch.left))
		return EXIT_USAGE;

	json_t *slaves = json_array(), *events = json_array();

	FOR_EACH(argument, ctl->arguments, ctl->argument_count)
		json_array_append_new(slaves, json_text(*argument));
	for (char *rest = topics ? arena_strdup(&ctl->arena, topics) : NULL; rest;)
		json_array_append_new(events, json_text(strsep(&rest, ",")));
	return ctl_stream(ctl, "Watch", json_pack("{so so}", "slaves", slaves, "events", events),
			  show_event, &watch);
}
