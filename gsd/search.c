#include "gsd/search.h"

#include <inttypes.h>
#include <string.h>

#include "base/names.h"
#include "base/number.h"
#include "base/text.h"

typedef bool matcher(const struct gsd_candidate *candidate, const char *word);

static bool is_exactly(const struct gsd_candidate *candidate, const char *word)
{
	return strcmp(candidate->name, word) == 0 ||
	       (candidate->id && strcmp(candidate->id, word) == 0);
}

static bool is_loosely(const struct gsd_candidate *candidate, const char *word)
{
	return name_equals_loosely(candidate->name, word) ||
	       (candidate->id && name_equals_loosely(candidate->id, word));
}

static bool has_order_number(const struct gsd_candidate *candidate, const char *word)
{
	return candidate->order_number && name_equals_loosely(candidate->order_number, word);
}

static bool has_number(const struct gsd_candidate *candidate, const char *word)
{
	int64_t number;

	return number_parse_integer(word, &number) && number >= 0 && candidate->number == number;
}

static bool has_part(const struct gsd_candidate *candidate, const char *word)
{
	return name_contains_loosely(candidate->name, word) ||
	       (candidate->order_number && name_contains_loosely(candidate->order_number, word));
}

void gsd_search_offer(struct gsd_search *search, struct gsd_candidate candidate)
{
	*ARENA_APPEND(search->arena, search->all, search->count) = candidate;
}

/* Without a matcher, it keeps all. */
static bool keep(struct gsd_search *search, matcher *matches, const char *word)
{
	search->found = NULL;
	search->found_count = 0;
	FOR_EACH(candidate, search->all, search->count)
		if (!matches || matches(candidate, word))
			*ARENA_APPEND(search->arena, search->found,
				      search->found_count) = candidate;
	return search->found_count;
}

bool gsd_search_name(struct gsd_search *search, const char *text)
{
	return keep(search, is_exactly, text) || keep(search, is_loosely, text);
}

static bool find_nth(struct gsd_search *search, const char *word)
{
	const char *open = strrchr(word, '['), *cursor = open ? open + 1 : NULL;
	int64_t nth;

	if (!open || !number_scan(&cursor, &nth) || strcmp(cursor, "]") != 0 ||
	    !keep(search, is_loosely, arena_copy(search->arena, word, open - word)))
		return false;

	bool there = nth >= 1 && nth <= (int64_t)search->found_count;

	search->found[0] = search->found[there ? nth - 1 : 0];
	search->found_count = there;
	return there;
}

static void find(struct gsd_search *search, struct gsd_word word)
{
	int64_t number;

	if (gsd_search_name(search, word.text) || find_nth(search, word.text) ||
	    !word.text[strspn(word.text, " ")] || keep(search, has_order_number, word.text))
		return;
	/* A bare number is part of too many names to mean any of them. */
	if (!word.quoted && number_parse_integer(word.text, &number))
		keep(search, has_number, word.text);
	else if (search->by_part)
		keep(search, has_part, word.text);
}

const char *gsd_search_word_for(const struct gsd_search *search, const struct gsd_candidate *wanted)
{
	const char *word = text_trim(search->arena, wanted->id ? wanted->id : wanted->name);
	size_t nth = 0, total = 0;

	FOR_EACH(candidate, search->all, search->count) {
		total += is_loosely(candidate, word);
		nth = candidate == wanted ? total : nth;
	}
	return total > 1 ? arena_printf(search->arena, "%s[%zu]", word, nth) : word;
}

static void hint_found(const struct gsd_search *search, struct messages *messages)
{
	struct arena *arena = search->arena;
	const char *list = NULL;

	FOR_EACH(entry, search->found, min_u64(search->found_count, GSD_LISTED_MAX)) {
		const struct gsd_candidate *found = *entry;
		const char *word = gsd_search_word_for(search, found);

		if (found->kind)
			arena_join(arena, &list, "\"%s\" (%s \"%s\")", word, found->kind,
				   found->name);
		else if (found->number >= 0)
			arena_join(arena, &list, "\"%s\" (reference %" PRId64 ")", word,
				   found->number);
		else
			arena_join(arena, &list, "\"%s\"", word);
	}
	message_hint(messages, "write one of: %s%s", list ? list : "",
		     search->found_count > GSD_LISTED_MAX ? ", ..." : "");
}

static void hint_unknown(struct gsd_search *search, const char *wanted, const char *remedy,
			 struct messages *messages)
{
	struct suggestion suggestion = { .wanted = wanted };

	FOR_EACH(candidate, search->all, messages->omitted ? 0 : search->count)
		suggestion_offer(&suggestion, candidate->name);
	if (suggestion.best)
		message_hint(messages, "did you mean \"%s\"?",
			     text_trim(search->arena, suggestion.best));
	else if (search->count <= GSD_LISTED_MAX && keep(search, NULL, NULL))
		hint_found(search, messages);
	else
		message_hint(messages, "%s", remedy);
}

const void *gsd_search_choose(struct gsd_search *search, struct gsd_word word, const char *owner,
			      const char *kind, const char *remedy, struct messages *messages)
{
	find(search, word);
	if (search->found_count == 1)
		return search->found[0]->item;
	if (search->found_count) {
		message_error(messages, word.at, "\"%s\" fits %zu %ss of %s", word.text,
			      search->found_count, kind, owner);
		hint_found(search, messages);
	} else {
		message_error(messages, word.at, "%s has no %s \"%s\"", owner, kind, word.text);
		hint_unknown(search, word.text, remedy, messages);
	}
	return NULL;
}

void gsd_search_hint_value(const struct gsd_search *texts, const char *word, bool is_number,
			   const char *choices, struct messages *messages)
{
	struct suggestion suggestion = { .wanted = word };

	FOR_EACH(candidate, texts->all, is_number ? 0 : texts->count)
		suggestion_offer(&suggestion, candidate->name);
	if (is_number && texts->found_count)
		message_hint(messages, "to mean the text, put it in quotes; it takes %s", choices);
	else if (suggestion.best)
		message_hint(messages, "did you mean \"%s\"? It takes %s",
			     text_trim(texts->arena, suggestion.best), choices);
	else
		message_hint(messages, "it takes %s", choices);
}

void gsd_warn_of_numeric_text(struct gsd_word word, const char *other, struct messages *messages)
{
	message_warning(messages, word.at, "%s is taken as a value, but is also the text of %s",
			word.text, other);
	message_hint(messages, "to mean the text, put it in quotes");
}
