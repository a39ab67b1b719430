#include "gsd/gsdml/lookup.h"

#include <errno.h>
#include <string.h>

#include "base/number.h"

static void offer(struct gsd_search *search, const char *name, const void *item)
{
	gsd_search_offer(search, (struct gsd_candidate){ gsdml_plain(search->arena, name), item,
							 .number = -1 });
}

static const void *choose(struct gsd_search *search, struct gsd_word name, const char *owner,
			  const char *kind, const char *remedy, struct messages *messages)
{
	name.text = gsdml_plain(search->arena, name.text);
	return gsd_search_choose(search, name, owner, kind, remedy, messages);
}

const struct gsdml_item *gsdml_lookup_item(const struct gsdml *gsdml, struct gsd_word name,
					   struct messages *messages)
{
	const struct gsdml_items lists[] = { gsdml->access_points, gsdml->modules,
					     gsdml->submodules };
	struct arena arena = { 0 };
	struct gsd_search search = { &arena, .by_part = true };

	FOR_EACH(list, lists, ARRAY_SIZE(lists))
		FOR_EACH(item, list->items, list->count)
			gsd_search_offer(&search, (struct gsd_candidate){
							  gsdml_plain(&arena, item->name), item,
							  item->ident, item->id, item->order_number,
							  gsdml_kinds[item->kind].name });

	const struct gsdml_item *item = choose(&search, name, gsdml_file_name(gsdml), "module",
					       "leave out --module to see what there is", messages);

	arena_release(&arena);
	return item;
}

static void offer_parameters(struct gsd_search *search, const struct gsdml_item *item)
{
	bool module = item->kind <= GSDML_MODULE;

	FOR_EACH(submodule, module ? item->submodules : item, module ? item->submodule_count : 1)
		FOR_EACH(record, submodule->records, submodule->record_count)
			FOR_EACH(parameter, record->parameters, record->parameter_count)
				offer(search, parameter->name, parameter);
}

/* Plain names that are equal loosely are equal in this form. */
static const char *folded(struct arena *arena, const char *name)
{
	char *copy = arena_strdup(arena, name);

	for (char *c = copy; *c; c++)
		*c = (char)(*c >= 'A' && *c <= 'Z' ? *c | 0x20 : *c);
	return copy;
}

struct gsdml_entries gsdml_entries_of(struct arena *arena, const struct gsdml_item *item)
{
	struct gsd_search search = { .arena = arena };
	struct gsdml_entries entries = { 0 };
	struct gsdml_index names = { 0 };
	struct tally {
		size_t total, seen;
	} * tally;

	offer_parameters(&search, item);
	FOR_EACH(candidate, search.all, search.count) {
		void **place = gsdml_index_place(&names, arena, folded(arena, candidate->name));

		*place = tally = *place ? *place : arena_alloc(arena, sizeof(*tally));
		tally->total++;
	}
	FOR_EACH(candidate, search.all, search.count) {
		const char *name = candidate->name;

		tally = gsdml_index_find(&names, folded(arena, name));
		if (tally->total > 1)
			name = arena_printf(arena, "%s[%zu]", name, ++tally->seen);
		*ARENA_APPEND(arena, entries.items,
			      entries.count) = (struct gsdml_entry){ candidate->item, name };
	}
	return entries;
}

/* A parameter, and the word that is to become its value. */
struct setting {
	const struct gsdml_parameter *parameter;
	const char *name;
	struct gsd_word word;
	struct gsd_search texts; /* the choices that apply; found are those with the word as text */
	struct gsdml_value value;
};

static void find_texts(struct setting *setting)
{
	const struct gsdml_value_list *values = setting->parameter->values;
	struct gsd_search *texts = &setting->texts;
	union gsdml_number number;

	for (size_t i = 0; values && i < values->count; i++) {
		const struct gsdml_choice *choice = &values->choices[i];

		if (gsdml_choice_applies(setting->parameter, choice, &number))
			offer(texts, choice->text, choice);
	}
	gsd_search_name(texts, setting->word.text);
}

static bool take_text(struct setting *setting, struct messages *messages)
{
	const struct gsdml_choice *first = setting->texts.found[0]->item;
	struct gsdml_value other = { 0 };

	gsdml_choice_applies(setting->parameter, first, &setting->value.number);
	FOR_EACH(entry, setting->texts.found, setting->texts.found_count) {
		const struct gsdml_choice *choice = (*entry)->item;

		gsdml_choice_applies(setting->parameter, choice, &other.number);
		if (gsdml_value_equals(setting->parameter, &setting->value, &other))
			continue;
		message_error(messages, setting->word.at, "\"%s\" is the text of both %s and %s",
			      setting->word.text, first->content, choice->content);
		message_hint(messages, "write the number");
		return false;
	}
	return true;
}

static void refuse(struct setting *setting, bool well_formed, struct messages *messages)
{
	const struct gsd_search *texts = &setting->texts;
	const char *choices = gsdml_describe_choices(texts->arena, setting->parameter,
						     2 * GSD_LISTED_MAX);

	message_error(messages, setting->word.at, "\"%s\" is %s for \"%s\"", setting->word.text,
		      well_formed ? "out of range" : "no value", setting->name);
	gsd_search_hint_value(texts, setting->word.text, well_formed, choices, messages);
}

/* Without AllowedValues, a value list sets the bounds. */
static bool is_allowed(const struct setting *setting)
{
	const struct gsdml_parameter *parameter = setting->parameter;

	if (parameter->allowed.count)
		return gsdml_ranges_hold(&parameter->allowed, setting->value.number);
	return !setting->texts.count || gsdml_choice_of(parameter, &setting->value);
}

static bool judge_value(struct setting *setting, struct messages *messages)
{
	const struct gsdml_parameter *parameter = setting->parameter;
	const struct gsd_search *texts = &setting->texts;
	int error = gsdml_value_parse(texts->arena, parameter, setting->word.text, &setting->value);
	bool flag;

	find_texts(setting);
	if (texts->found_count && (setting->word.quoted || error == -EINVAL))
		return take_text(setting, messages);
	/* Where there are texts, "on" may well be 0. */
	if (error == -EINVAL && !texts->count && parameter->bits == 1 &&
	    number_parse_boolean(setting->word.text, &flag)) {
		setting->value.number.natural = flag;
		error = 0;
	}
	if (error || !is_allowed(setting)) {
		refuse(setting, error != -EINVAL, messages);
		return false;
	}

	const struct gsdml_choice *choice = texts->found_count ? texts->found[0]->item : NULL;

	if (choice && choice != gsdml_choice_of(parameter, &setting->value))
		gsd_warn_of_numeric_text(setting->word, choice->content, messages);
	return true;
}

static bool may_change(const struct setting *setting, struct messages *messages)
{
	const struct gsdml_parameter *parameter = setting->parameter;

	if (parameter->has_default &&
	    gsdml_value_equals(parameter, &setting->value, &parameter->default_value))
		return true;
	if (!parameter->changeable) {
		message_error(messages, setting->word.at,
			      "\"%s\" cannot be changed: the file does not make it Changeable",
			      setting->name);
		message_hint(messages, "leave it out");
	} else if (!parameter->visible) {
		message_warning(messages, setting->word.at,
				"the vendor hides \"%s\", so it may not be meant to change",
				setting->name);
	}
	return parameter->changeable;
}

void gsdml_assign(const struct gsdml_item *item, struct gsd_word name, struct gsd_word value,
		  struct arena *arena, struct gsdml_assignments *assignments,
		  struct messages *messages)
{
	struct gsd_search search = { .arena = arena };
	const char *owner = arena_printf(arena, "%s \"%s\"", gsdml_kinds[item->kind].name,
					 gsdml_plain(arena, item->name));
	const char *remedy =
		item->subslots.use_count
			? "for the parameters of a pluggable submodule, name that with --module"
			: "leave out --set to see what there is";

	offer_parameters(&search, item);

	const struct gsdml_parameter *parameter = choose(&search, name, owner, "parameter", remedy,
							 messages);

	if (!parameter)
		return;

	struct setting setting = { parameter, gsdml_plain(arena, parameter->name), value,
				   .texts.arena = arena };

	if (!parameter->usable) {
		message_error(messages, name.at,
			      "the file gives \"%s\" no valid place in its record", setting.name);
		message_hint(messages, "see why with: profibusctl gsd check");
	} else if (gsdml_assigned(assignments, parameter)) {
		message_error(messages, name.at, "\"%s\" is set twice", setting.name);
		message_hint(messages, "remove one of the two");
	} else if (judge_value(&setting, messages) && may_change(&setting, messages)) {
		*ARENA_APPEND(arena, assignments->items, assignments->count) =
			(struct gsdml_assignment){ parameter, setting.value };
	}
}
