/* Columns for people. Cells are escaped, and coloured only on a terminal without NO_COLOR. */
#pragma once

#include "base/memory.h"

enum tone {
	TONE_PLAIN,
	TONE_HEADING,
	TONE_GOOD,
	TONE_WARNING,
	TONE_BAD,
};

enum {
	TABLE_COLUMNS_MAX = 12
};

/* Start with { .alignment = "lrl" }: a letter for each column, left or right. */
struct table {
	const char *alignment;
	unsigned int indent;

	struct arena arena;
	struct cell {
		const char *text;
		enum tone tone;
	} * cells;
	size_t count;
	size_t widths[TABLE_COLUMNS_MAX];
};

/* The headings, parted by commas. */
void table_heading(struct table *table, const char *names);
/* Cells fill one row after the other. */
PRINTF_LIKE(2) void table_cell(struct table *table, const char *format, ...);
void table_text(struct table *table, const char *text, enum tone tone);
/* Prints to stdout, and empties the table. */
void table_print(struct table *table);

/* Of a slave's state, by its name. */
enum tone tone_of_state(const char *state);
bool terminal_may_colour(void);
