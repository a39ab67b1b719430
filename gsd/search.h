/*
 * Finds what a person named among candidates, and never guesses.
 *
 * A word matches a name or an ID exactly, else loosely (base/names.h). "Name[2]" is the second
 * that matches loosely. After these come an order number, a bare number and, where that is
 * allowed, a part of a name or order number. Anything but one match is an error.
 */
#pragma once

#include "base/messages.h"

enum {
	GSD_LISTED_MAX = 12 /* candidates in a hint */
};

/* As it was typed, and where. */
struct gsd_word {
	const char *text;
	bool quoted;
	struct place at;
};

struct gsd_candidate {
	const char *name;
	const void *item;
	int64_t number;		       /* a reference or ident number, or -1 */
	const char *id, *order_number; /* may be NULL */
	const char *kind;	       /* of one with an ID */
};

/* Start with { .arena = arena }. */
struct gsd_search {
	struct arena *arena;
	bool by_part;
	struct gsd_candidate *all;
	size_t count;
	const struct gsd_candidate **found;
	size_t found_count;
};

void gsd_search_offer(struct gsd_search *search, struct gsd_candidate candidate);

/* Only exactly or loosely. Returns whether `found` now holds any. */
bool gsd_search_name(struct gsd_search *search, const char *text);

/* The item, or NULL after an error such as: OWNER has no KIND "word". */
const void *gsd_search_choose(struct gsd_search *search, struct gsd_word word, const char *owner,
			      const char *kind, const char *remedy, struct messages *messages);

/* A word that finds this candidate alone. */
const char *gsd_search_word_for(const struct gsd_search *search,
				const struct gsd_candidate *wanted);

/*
 * Gives the remedy for a refused value. The candidates are the parameter's texts, after
 * gsd_search_name(), and `choices` says what it takes.
 */
void gsd_search_hint_value(const struct gsd_search *texts, const char *word, bool is_number,
			   const char *choices, struct messages *messages);
/* A bare number is taken as a value, though it is also the text of `other`. */
void gsd_warn_of_numeric_text(struct gsd_word word, const char *other, struct messages *messages);
