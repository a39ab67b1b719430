/* The commands that work on device descriptions. */
#include <string.h>

#include "base/names.h"
#include "gsd/check.h"
#include "gsd/format.h"
#include "gsd/gsdml/check.h"
#include "gsd/gsdml/reader.h"
#include "gsd/gsdml/schema.h"
#include "gsd/reader.h"
#include "tools/ctl/commands.h"
#include "tools/ctl/gsd_views.h"
#include "tools/ctl/gsdml/views.h"

struct setting {
	struct gsd_word name, value;
};

/* Vendors put = into both names and values. `names` ends with NULL. */
static const char *end_of_name(struct arena *arena, const char *text, const char **names)
{
	for (const char *sign = strchr(text, '='); sign; sign = strchr(sign + 1, '=')) {
		const char *before = arena_copy(arena, text, sign - text);

		for (const char **name = names; *name; name++)
			if (name_equals_loosely(*name, before))
				return sign;
	}
	return strchr(text, '=');
}

/* NAME=VALUE, where quotes around VALUE ask for a text as they do in YAML. */
static struct setting split_setting(struct arena *arena, const char *text, const char **names)
{
	const struct place at = { .file = "--set" };
	const char *sign = end_of_name(arena, text, names), *value = text_trim(arena, sign + 1);
	size_t length = strlen(value);
	bool quoted = length >= 2 && value[0] == '"' && value[length - 1] == '"';

	return (struct setting){
		{ arena_copy(arena, text, sign - text), false, at },
		{ quoted ? arena_copy(arena, value + 1, length - 2) : value, quoted, at },
	};
}

static void assign_gsd(struct ctl *ctl, struct gsd_view *view, struct messages *messages)
{
	const char **names = gsd_entry_names(&ctl->arena,
					     view->module ? view->module->prm : view->gsd->prm);

	FOR_EACH(text, ctl->options[OPTION_SET].items, ctl->options[OPTION_SET].count) {
		struct setting setting = split_setting(&ctl->arena, *text, names);

		gsd_assign((struct gsd_owner){ view->gsd, view->module }, setting.name,
			   setting.value, &ctl->arena, &view->assignments, messages);
	}
}

static void show_gsd(struct ctl *ctl, const struct gsd *gsd, struct messages *messages)
{
	const char *module = ctl_option(ctl, OPTION_MODULE);
	struct gsd_view view = { gsd, .search = ctl_option(ctl, OPTION_SEARCH),
				 .verbose = ctl->verbose };

	if (module)
		view.module = gsd_lookup_module(
			gsd, (struct gsd_word){ module, .at.file = "--module" }, messages);
	if (!messages->errors && ctl_option(ctl, OPTION_SET))
		assign_gsd(ctl, &view, messages);
	if (messages->errors)
		return;
	if (ctl->json)
		ctl_print_json(gsd_to_json(&view));
	else
		gsd_print(&view, &ctl->arena);
}

/* Without --module, the only access point stands where a GSD file has its station. */
static void assign_gsdml(struct ctl *ctl, struct gsdml_view *view, struct messages *messages)
{
	const struct gsdml_items *points = &view->gsdml->access_points;

	if (!view->item && points->count != 1) {
		message_error(messages, (struct place){ .file = "--set" },
			      "the file has %zu access points", points->count);
		message_hint(messages, "say with --module whose parameter this is");
		return;
	}

	const struct gsdml_item *item = view->item ? view->item : points->items;
	struct gsdml_entries entries = gsdml_entries_of(&ctl->arena, item);
	const char **names = arena_alloc(&ctl->arena, (entries.count + 1) * sizeof(*names));

	for (size_t i = 0; i < entries.count; i++)
		names[i] = entries.items[i].name;
	FOR_EACH(text, ctl->options[OPTION_SET].items, ctl->options[OPTION_SET].count) {
		struct setting setting = split_setting(&ctl->arena, *text, names);

		gsdml_assign(item, setting.name, setting.value, &ctl->arena, &view->assignments,
			     messages);
	}
}

static void show_gsdml(struct ctl *ctl, const struct gsdml *gsdml, struct messages *messages)
{
	const char *module = ctl_option(ctl, OPTION_MODULE);
	struct gsdml_view view = { gsdml, .search = ctl_option(ctl, OPTION_SEARCH),
				   .verbose = ctl->verbose };

	if (gsdml->satellite) {
		message_error(messages, (struct place){ .file = gsdml->path },
			      "this satellite file holds only texts for another GSDML file");
		message_hint(messages, "show that file, and pick these texts with --lang");
	} else if (module) {
		view.item = gsdml_lookup_item(
			gsdml, (struct gsd_word){ module, .at.file = "--module" }, messages);
	}
	if (!messages->errors && ctl_option(ctl, OPTION_SET))
		assign_gsdml(ctl, &view, messages);
	if (messages->errors)
		return;
	if (ctl->json)
		gsdml_print_json(&view);
	else
		gsdml_print(&view);
}

static struct gsd *read_gsd(const char *path, struct messages *findings, struct messages *messages)
{
	struct gsd_failure failure;
	struct gsd *gsd = gsd_read_file(path, findings, &failure);

	if (!gsd) {
		message_error(messages, (struct place){ .file = path }, "%s", failure.cause);
		message_hint(messages, "%s", failure.remedy);
		messages->items[messages->count - 1].rule = "unreadable";
	}
	return gsd;
}

/* Prints and releases the messages, and returns the exit status. */
static int conclude(struct ctl *ctl, struct messages *messages)
{
	int status = messages->errors ? EXIT_FAILED : EXIT_DONE;

	messages_print(messages, stderr);
	FOR_EACH(message, messages->items, ctl->json ? messages->count : 0) {
		if (message->severity != SEVERITY_ERROR)
			continue;
		ctl_print_json(json_pack("{so so}", "error", json_text(message->text), "messages",
					 json_messages(messages)));
		break;
	}
	messages_release(messages);
	return status;
}

int run_gsd_show(struct ctl *ctl)
{
	const char *path = ctl->arguments[0];
	struct messages messages = { 0 };

	FOR_EACH(setting, ctl->options[OPTION_SET].items, ctl->options[OPTION_SET].count)
		if (!strchr(*setting, '='))
			return ctl_usage(ctl, "--set takes NAME=VALUE");

	if (gsd_file_is_gsdml(path)) {
		struct gsdml *gsdml = gsdml_read_file(&(struct gsdml_request){
			path, ctl_option(ctl, OPTION_LANG), .messages = &messages });

		if (gsdml)
			show_gsdml(ctl, gsdml, &messages);
		gsdml_destroy(gsdml);
	} else {
		struct gsd *gsd = read_gsd(path, NULL, &messages);

		if (gsd)
			show_gsd(ctl, gsd, &messages);
		gsd_destroy(gsd);
	}
	return conclude(ctl, &messages);
}

static void check_file(const char *path, const struct gsdml_schema *schema,
		       struct messages *findings)
{
	struct messages failure = { 0 };
	struct gsdml *gsdml = NULL;
	struct gsd *gsd = NULL;

	if (gsd_file_is_gsdml(path))
		gsdml = gsdml_read_file(&(struct gsdml_request){ path, NULL, &failure, findings });
	else
		gsd = read_gsd(path, findings, &failure);
	if (gsd) {
		gsd_check(gsd, findings);
	} else if (gsdml) {
		gsdml_check(gsdml, findings);
		if (schema)
			gsdml_schema_check(schema, gsdml, findings);
	} else {
		/* What a reader makes of a file that it cannot read helps nobody. */
		messages_release(findings);
		*findings = failure;
	}
	gsd_destroy(gsd);
	gsdml_destroy(gsdml);
	messages_sort(findings);
}

static int check_files(struct ctl *ctl, const struct gsdml_schema *schema)
{
	json_t *all = json_array();
	size_t errors = 0, warnings = 0;

	FOR_EACH(path, ctl->arguments, ctl->argument_count) {
		struct messages findings = { 0 };

		check_file(*path, schema, &findings);
		errors += findings.errors;
		warnings += findings.count + findings.omitted - findings.errors;
		if (ctl->json) {
			json_t *list = json_messages(&findings);

			json_array_extend(all, list);
			json_decref(list);
		} else {
			messages_print(&findings, stdout);
		}
		messages_release(&findings);
	}
	if (ctl->json)
		ctl_print_json(JSON_OBJECT({
			{ "ok", json_boolean(!errors) },
			{ "errors", json_integer(errors) },
			{ "warnings", json_integer(warnings) },
			{ "findings", json_incref(all) },
		}));
	else
		print_line(stdout, "%zu file%s: %zu error%s, %zu warning%s", ctl->argument_count,
			   plural(ctl->argument_count), errors, plural(errors), warnings,
			   plural(warnings));
	json_decref(all);
	return errors ? EXIT_FAILED : EXIT_DONE;
}

int run_gsd_check(struct ctl *ctl)
{
	const char *path = ctl_option(ctl, OPTION_SCHEMA);
	struct messages messages = { 0 };
	struct gsdml_schema *schema = path ? gsdml_schema_read(path, &messages) : NULL;

	if (path && !schema)
		return conclude(ctl, &messages);

	int status = check_files(ctl, schema);

	gsdml_schema_destroy(schema);
	return status;
}
