#include "gsd/lookup.h"

#include <inttypes.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "dp/services.h"

static void offer(struct gsd_search *search, const char *name, int reference, const void *item)
{
	gsd_search_offer(search, (struct gsd_candidate){ name, item, .number = reference });
}

static struct gsd_search search_modules(struct arena *arena, const struct gsd *gsd)
{
	struct gsd_search search = { arena, .by_part = true };

	FOR_EACH(module, gsd->modules, gsd->module_count)
		offer(&search, module->name, module->reference, module);
	return search;
}

const struct gsd_module *gsd_lookup_module(const struct gsd *gsd, struct gsd_word name,
					   struct messages *messages)
{
	struct arena arena = { 0 };
	struct gsd_search search = search_modules(&arena, gsd);
	const struct gsd_module *module = gsd_search_choose(
		&search, name, gsd_name(gsd), "module",
		arena_printf(&arena, "see what there is with: profibusctl gsd show %s", gsd->path),
		messages);

	arena_release(&arena);
	return module;
}

const char *gsd_module_word(struct arena *arena, const struct gsd *gsd,
			    const struct gsd_module *module)
{
	struct arena scratch = { 0 };
	struct gsd_search search = search_modules(&scratch, gsd);
	const char *word = arena_strdup(
		arena, gsd_search_word_for(&search, &search.all[module - gsd->modules]));

	arena_release(&scratch);
	return word;
}

static void offer_parameters(struct gsd_search *search,
			     const struct gsd_prm_area areas[GSD_PRM_KINDS])
{
	FOR_EACH(area, areas, GSD_PRM_KINDS)
		FOR_EACH(entry, area->entries, area->count)
			if (entry->parameter)
				offer(search, entry->parameter->name, (int)entry->reference, entry);
}

const char **gsd_entry_names(struct arena *arena, const struct gsd_prm_area areas[GSD_PRM_KINDS])
{
	struct arena scratch = { 0 };
	struct gsd_search search = { .arena = &scratch };

	offer_parameters(&search, areas);

	const char **names = arena_alloc(arena, (search.count + 1) * sizeof(*names));

	/* No telegram has more bits, and comparing all pairs of a longer list would take ages. */
	for (size_t i = 0; i < search.count; i++)
		names[i] = arena_strdup(arena,
					search.count > 8 * DP_DATA_MAX
						? search.all[i].name
						: gsd_search_word_for(&search, &search.all[i]));
	arena_release(&scratch);
	return names;
}

const char *gsd_describe_choices(struct arena *arena, const struct gsd_parameter *parameter,
				 size_t most)
{
	const char *list = NULL;
	int64_t untold = 0;
	size_t listed = 0;

	FOR_EACH(range, parameter->allowed.items, parameter->allowed.count)
		untold += range->max - range->min + 1;
	if (parameter->texts) {
		FOR_EACH(choice, parameter->texts->choices, parameter->texts->count) {
			if (!gsd_ranges_hold(&parameter->allowed, choice->value))
				continue;
			untold--;
			if (listed < most)
				arena_join(arena, &list, "%" PRId64 " = \"%s\"", choice->value,
					   text_trim(arena, choice->text));
			else if (listed == most)
				arena_join(arena, &list, "...");
			listed++;
		}
	}

	const char *ranges = gsd_ranges_describe(arena, &parameter->allowed);

	if (!list)
		return ranges;
	return untold > 0 ? arena_printf(arena, "%s (%s)", ranges, list) : list;
}

/* Leaves the choices that have this text in search->found; one value counts once. */
static void find_text(struct gsd_search *search, const struct gsd_parameter *parameter,
		      const char *text)
{
	if (parameter->texts)
		FOR_EACH(choice, parameter->texts->choices, parameter->texts->count)
			if (gsd_ranges_hold(&parameter->allowed, choice->value))
				offer(search, choice->text, -1, choice);
	if (!gsd_search_name(search, text))
		return;

	const struct gsd_choice *first = search->found[0]->item;

	while (search->found_count > 1) {
		const struct gsd_choice *last = search->found[search->found_count - 1]->item;

		if (last->value != first->value)
			break;
		search->found_count--;
	}
}

static void refuse_value(struct gsd_search *search, const struct gsd_parameter *parameter,
			 struct gsd_word word, bool is_number, struct messages *messages)
{
	const char *name = text_trim(search->arena, parameter->name);
	const char *choices = gsd_describe_choices(search->arena, parameter, 2 * GSD_LISTED_MAX);

	if (is_number)
		message_error(messages, word.at, "%s is out of range for \"%s\"", word.text, name);
	else
		message_error(messages, word.at, "\"%s\" has no choice \"%s\"", name, word.text);
	gsd_search_hint_value(search, word.text, is_number, choices, messages);
}

static bool judge_value(struct gsd_search *search, const struct gsd_parameter *parameter,
			struct gsd_word word, int64_t *value, struct messages *messages)
{
	bool is_number = number_parse_integer(word.text, value), flag;

	find_text(search, parameter, word.text);

	const struct gsd_choice *choice = search->found_count ? search->found[0]->item : NULL;

	if (choice && (word.quoted || !is_number)) {
		*value = choice->value;
		if (search->found_count == 1)
			return true;
		choice = search->found[search->found_count - 1]->item;
		message_error(messages, word.at,
			      "\"%s\" is the text of both %" PRId64 " and %" PRId64, word.text,
			      *value, choice->value);
		message_hint(messages, "write the number");
		return false;
	}
	/* Where there are texts, "on" may well be 0. */
	if (!is_number && !search->count && parameter->bits == 1 &&
	    (is_number = number_parse_boolean(word.text, &flag)))
		*value = flag;
	if (!is_number || !gsd_ranges_hold(&parameter->allowed, *value)) {
		refuse_value(search, parameter, word, is_number, messages);
		return false;
	}
	if (choice && choice->value != *value)
		gsd_warn_of_numeric_text(
			word, arena_printf(search->arena, "%" PRId64, choice->value), messages);
	return true;
}

static const struct gsd_prm_entry *lookup_entry(struct gsd_owner owner, struct gsd_word name,
						struct messages *messages)
{
	struct arena scratch = { 0 }, *arena = &scratch;
	struct gsd_search search = { .arena = arena };
	const char *who = arena_printf(arena, "the station in %s", gsd_name(owner.gsd));
	const char *command = arena_printf(arena, "profibusctl gsd show %s", owner.gsd->path);

	if (owner.module) {
		const char *module = text_trim(arena, owner.module->name);

		who = arena_printf(arena, "module \"%s\"", module);
		command = arena_printf(arena, "%s --module \"%s\"", command, module);
	}
	offer_parameters(&search, owner.module ? owner.module->prm : owner.gsd->prm);

	const struct gsd_prm_entry *entry = gsd_search_choose(
		&search, name, who, "parameter",
		arena_printf(arena, "see what there is with: %s", command), messages);

	arena_release(arena);
	return entry;
}

void gsd_assign(struct gsd_owner owner, struct gsd_word name, struct gsd_word value,
		struct arena *arena, struct gsd_assignments *assignments, struct messages *messages)
{
	struct gsd_assignment assignment = { lookup_entry(owner, name, messages), .at = name.at };
	struct arena scratch = { 0 };
	struct gsd_search search = { .arena = &scratch };

	if (!assignment.entry)
		return;

	const struct gsd_parameter *parameter = assignment.entry->parameter;
	bool valid = judge_value(&search, parameter, value, &assignment.value, messages);

	arena_release(&scratch);
	if (!valid)
		return;
	if (gsd_assignment_for(assignments, assignment.entry)) {
		message_error(messages, name.at, "\"%s\" is set twice", parameter->name);
		message_hint(messages, "remove one of the two");
	} else if (assignment.value != parameter->default_value && !parameter->changeable) {
		message_error(messages, name.at,
			      "\"%s\" cannot be changed: the GSD says Changeable = 0",
			      parameter->name);
		message_hint(messages, "remove it; its value is %" PRId64,
			     parameter->default_value);
	} else {
		if (assignment.value != parameter->default_value && !parameter->visible)
			message_warning(messages, name.at,
					"the vendor hides \"%s\" (Visible = 0), so it may not be "
					"meant to change",
					parameter->name);
		*ARENA_APPEND(arena, assignments->items, assignments->count) = assignment;
	}
}
