#include "tools/ctl/table.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

enum {
	/* One long cell does not push all other rows apart. */
	PADDED_WIDTH_MAX = 48
};

void table_text(struct table *table, const char *text, enum tone tone)
{
	size_t *width = &table->widths[table->count % strlen(table->alignment)];
	struct cell *cell = ARENA_APPEND(&table->arena, table->cells, table->count);

	*cell = (struct cell){ text_escape(&table->arena, text), tone };
	*width = max_u64(*width, min_u64(utf8_count(cell->text), PADDED_WIDTH_MAX));
}

void table_cell(struct table *table, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	table_text(table, arena_vprintf(&table->arena, format, arguments), TONE_PLAIN);
	va_end(arguments);
}

void table_heading(struct table *table, const char *names)
{
	for (char *rest = arena_strdup(&table->arena, names); rest;)
		table_text(table, strsep(&rest, ","), TONE_HEADING);
}

bool terminal_may_colour(void)
{
	const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");

	return isatty(STDOUT_FILENO) && !(refusal && *refusal) && terminal &&
	       strcmp(terminal, "dumb") != 0;
}

void table_print(struct table *table)
{
	static const char *const codes[] = { NULL, "1", "32", "33", "31" };
	size_t columns = strlen(table->alignment), blanks = table->indent;
	bool colour = terminal_may_colour();

	for (size_t i = 0; i < table->count; i++) {
		const struct cell *cell = &table->cells[i];
		size_t column = i % columns, length = utf8_count(cell->text);
		size_t padding = table->widths[column] - min_u64(length, table->widths[column]);
		bool right = table->alignment[column] == 'r';

		/* Blanks are held back until text follows, so that no line ends in them. */
		for (blanks += right ? padding : 0; length && blanks; blanks--)
			putchar_unlocked(' ');
		if (colour && cell->tone)
			printf("\033[%sm%s\033[0m", codes[cell->tone], cell->text);
		else
			fputs_unlocked(cell->text, stdout);
		blanks += (right ? 0 : padding) + 2;
		if (column + 1 == columns) {
			putchar_unlocked('\n');
			blanks = table->indent;
		}
	}
	arena_release(&table->arena);
	*table = (struct table){ table->alignment, .indent = table->indent };
}

enum tone tone_of_state(const char *state)
{
	if (strcmp(state, "data-exchange") == 0)
		return TONE_GOOD;
	if (strcmp(state, "starting") == 0)
		return TONE_WARNING;
	return strcmp(state, "stopped") == 0 || strcmp(state, "disabled") == 0 ? TONE_PLAIN
									       : TONE_BAD;
}
