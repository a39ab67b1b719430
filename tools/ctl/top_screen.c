#include "tools/ctl/top_screen.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "fdl/frame.h"
#include "tools/ctl/describe.h"
#include "tools/ctl/table.h"

enum {
	GRID_COLUMNS = 32,
	GRID_ROWS = 4,
	GRID_WIDTH = 4 + GRID_COLUMNS + 3,
	SIDE_COLUMN = GRID_WIDTH + 3,
	HISTOGRAM_COLUMNS = 36,
	HISTOGRAM_ROWS = 3,
	LIST_ROW = 8,
	BYTES_PER_LINE = 16,
};

struct canvas {
	struct arena arena;
	const char **details;
	size_t detail_count;
};

void top_screen_set_up_colours(void)
{
	if (!has_colors() || !terminal_may_colour())
		return;
	start_color();
	use_default_colors();
	init_pair(TONE_GOOD, COLOR_GREEN, -1);
	init_pair(TONE_WARNING, COLOR_YELLOW, -1);
	init_pair(TONE_BAD, COLOR_RED, -1);
}

static attr_t look(enum tone tone)
{
	return tone == TONE_HEADING ? A_BOLD : COLOR_PAIRS > 0 ? COLOR_PAIR(tone) : A_NORMAL;
}

/* Escaped, and cut at the screen's edge. */
PRINTF_LIKE(5)
static void put(struct canvas *canvas, int row, int column, attr_t attributes, const char *format,
		...)
{
	va_list arguments;

	va_start(arguments, format);

	const char *text = text_escape(&canvas->arena,
				       arena_vprintf(&canvas->arena, format, arguments));

	va_end(arguments);
	attrset(attributes);
	for (uint32_t code; *text && row < LINES;) {
		text += max_u64(utf8_decode(text, strlen(text), &code), 1);

		wchar_t character = wcwidth((wchar_t)code) > 0 ? (wchar_t)code : L'?';

		if (column + wcwidth(character) > COLS)
			break;
		mvaddnwstr(row, column, &character, 1);
		column += wcwidth(character);
	}
}

/* A letter for each state, so that it reads without colour too. */
static char symbol_of(const char *state)
{
	static const char *const symbols[] = { "#data-exchange", "!missing",   "Llocked",
					       "sstarting",	 "Pprm-fault", "Ccfg-fault" };

	FOR_EACH(symbol, symbols, ARRAY_SIZE(symbols))
		if (strcmp(*symbol + 1, state) == 0)
			return **symbol;
	return '-';
}

static void put_cell(struct canvas *canvas, json_int_t address, attr_t attributes, char symbol)
{
	int column = (int)(address % GRID_COLUMNS);

	put(canvas, 2 + (int)(address / GRID_COLUMNS), 4 + column + column / 8, attributes, "%c",
	    symbol);
}

static void draw_grid(struct canvas *canvas, const struct top_view *view)
{
	json_t *entry;
	size_t index;

	for (int address = 0; address < FDL_ADDRESS_COUNT; address++)
		put_cell(canvas, address, A_DIM, '.');
	for (int row = 0; row < GRID_ROWS; row++)
		put(canvas, 2 + row, 0, A_DIM, "%3d", row * GRID_COLUMNS);
	put_cell(canvas, json_integer_at(view->status, "address"), A_BOLD, 'M');
	json_array_foreach(json_object_get(view->status, "masters"), index, entry)
		put_cell(canvas, json_integer_value(entry), A_BOLD, 'm');
	json_array_foreach(json_object_get(view->status, "slaves"), index, entry) {
		const char *state = json_text_at(entry, "state");

		put_cell(canvas, json_integer_at(entry, "address"),
			 look(tone_of_state(state)) | (index == view->selected ? A_REVERSE : 0),
			 symbol_of(state));
	}
	put(canvas, 2 + GRID_ROWS, 0, A_DIM, "# up  ! missing  P C L fault  M master");
}

/* From the shortest cycle to the 99.9th percentile; the last column holds all beyond. */
static void draw_histogram(struct canvas *canvas, const json_t *times)
{
	static const char shades[] = " .:#";
	double low = json_number_at(times, "min_us"), span = json_number_at(times, "p999_us") - low;
	uint64_t counts[HISTOGRAM_COLUMNS] = { 0 }, most = 1;
	json_t *bucket;
	size_t index;

	if (!json_integer_at(times, "count"))
		return;
	json_array_foreach(json_object_get(times, "buckets"), index, bucket) {
		double place = span > 0 ? (json_number_at(bucket, "up_to_us") - low) / span : 0;
		uint64_t *count =
			&counts[min_u64(place > 0 ? (uint64_t)(place * HISTOGRAM_COLUMNS) : 0,
					HISTOGRAM_COLUMNS - 1)];

		*count += json_integer_at(bucket, "count");
		most = max_u64(most, *count);
	}
	put(canvas, 2, SIDE_COLUMN, A_NORMAL, "cycle %s, max %s",
	    describe_us(&canvas->arena, times, "p50_us"),
	    describe_us(&canvas->arena, times, "max_us"));
	for (int column = 0; column < HISTOGRAM_COLUMNS; column++) {
		uint64_t thirds = divide_up(counts[column] * 3 * HISTOGRAM_ROWS, most);

		for (int row = 0; row < HISTOGRAM_ROWS; row++, thirds -= min_u64(thirds, 3))
			put(canvas, 2 + HISTOGRAM_ROWS - row, SIDE_COLUMN + column, look(TONE_GOOD),
			    "%c", shades[min_u64(thirds, 3)]);
	}
	put(canvas, 3 + HISTOGRAM_ROWS, SIDE_COLUMN, A_DIM, "%-18s%18s",
	    describe_us(&canvas->arena, times, "min_us"),
	    describe_us(&canvas->arena, times, "p999_us"));
}

/* Returns the next free row. */
static int draw_list(struct canvas *canvas, const struct top_view *view)
{
	const json_t *slaves = json_object_get(view->status, "slaves");
	size_t rows = min_u64(json_array_size(slaves),
			      LINES > LIST_ROW + 6 ? (LINES - LIST_ROW - 3) / 3 : 1);
	size_t first = view->selected < rows ? 0 : view->selected - rows + 1;

	put(canvas, LIST_ROW, 0, A_BOLD, "%4s %-20s %-13s %9s %9s %9s %9s", "ADDR", "NAME", "STATE",
	    "RETRIES", "TIMEOUTS", "DAMAGED", "RESTARTS");
	for (size_t row = 0; row < rows; row++) {
		const json_t *slave = json_array_get(slaves, first + row);
		const json_t *counts = json_array_get(json_object_get(view->stats, "slaves"),
						      first + row);
		attr_t mark = first + row == view->selected ? A_REVERSE : A_NORMAL;
		int at = LIST_ROW + 1 + (int)row;

		put(canvas, at, 0, mark, "%4lld %-21s", json_integer_at(slave, "address"),
		    json_text_at(slave, "name"));
		put(canvas, at, 25, mark | look(tone_of_state(json_text_at(slave, "state"))),
		    " %-14s", json_text_at(slave, "state"));
		put(canvas, at, 40, mark, "%9lld %9lld %9lld %9lld",
		    json_integer_at(counts, "retries"), json_integer_at(counts, "timeouts"),
		    json_integer_at(counts, "checksum_errors") +
			    json_integer_at(counts, "parity_errors") +
			    json_integer_at(counts, "framing_errors"),
		    json_integer_at(counts, "restarts"));
	}
	return LIST_ROW + 1 + (int)rows;
}

static void add_detail(struct canvas *canvas, const char *label, const char *text, int length)
{
	*ARENA_APPEND(&canvas->arena, canvas->details, canvas->detail_count) =
		arena_printf(&canvas->arena, "%-12s %.*s", label, length, text);
}

/* Long text goes on in further lines, broken at blanks. */
static void add_wrapped(struct canvas *canvas, const char *label, const char *text, size_t width)
{
	while (*text) {
		const char *blank = strlen(text) > width ? memrchr(text, ' ', width + 1) : NULL;
		size_t length = blank ? (size_t)(blank - text) : strlen(text);

		add_detail(canvas, label, text, (int)length);
		text += length + (blank != NULL);
		label = "";
	}
}

static void draw_details(struct canvas *canvas, struct top_view *view, int row)
{
	bool valid = json_flag_at(view->data, "valid");
	size_t index, rows = LINES - 1 > row ? LINES - 1 - row : 0;
	json_t *entry;

	json_array_foreach(json_object_get(view->diagnosis, "messages"), index, entry)
		add_wrapped(canvas, index ? "" : "diagnosis", json_string_value(entry),
			    max_u64(COLS, 40) - 14);
	add_wrapped(canvas, "inputs", valid ? json_text_at(view->data, "inputs") : "invalid",
		    3 * BYTES_PER_LINE - 1);
	add_wrapped(canvas, "outputs", json_text_at(view->data, "outputs"), 3 * BYTES_PER_LINE - 1);
	json_array_foreach(json_object_get(view->data, "tags"), index, entry)
		add_detail(canvas, arena_printf(&canvas->arena, ".%s", json_text_at(entry, "name")),
			   describe_tag_value(&canvas->arena, entry), -1);
	view->scroll = min_u64(view->scroll,
			       canvas->detail_count - min_u64(canvas->detail_count, rows));
	for (index = 0; index < rows && view->scroll + index < canvas->detail_count; index++)
		put(canvas, row + (int)index, 0, A_NORMAL, "%s",
		    canvas->details[view->scroll + index]);
}

void top_screen_draw(struct top_view *view, const char *socket)
{
	const json_t *status = view->status, *bus = json_object_get(view->stats, "bus");
	struct canvas canvas = { 0 };

	erase();
	if (status) {
		put(&canvas, 0, 0, A_BOLD,
		    "%s: mode %s, %s, %lld bit/s, %lld cycles, %lld overruns",
		    json_text_at(view->stats, "name"), json_text_at(status, "mode"),
		    json_text_at(status, "access"), json_integer_at(status, "baud"),
		    json_integer_at(status, "cycles"), json_integer_at(bus, "overruns"));
		put(&canvas, 1, 0, look(TONE_BAD), "%s", json_text_at(status, "problem"));
		draw_grid(&canvas, view);
		draw_histogram(&canvas, json_object_get(bus, "cycle_time"));

		int row = draw_list(&canvas, view);

		if (view->data)
			draw_details(&canvas, view, row + 1);
	} else {
		put(&canvas, 0, 0, look(TONE_BAD), "waiting for the daemon at %s", socket);
	}
	move(LINES - 1, 0);
	clrtoeol();
	put(&canvas, LINES - 1, 0, A_DIM,
	    "up, down: choose a slave   page up, page down: its details   q: quit");
	refresh();
	arena_release(&canvas.arena);
}
