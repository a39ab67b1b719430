#include "config/values.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/hex.h"
#include "base/names.h"
#include "base/number.h"
#include "base/text.h"

/* One scalar under way. */
struct reading {
	const struct value_reader *reader;
	const struct key *key;
	const char *text;
	struct value *value;
};

PRINTF_LIKE(3)
static bool refuse(const struct reading *reading, const char *cause, const char *remedy, ...)
{
	va_list arguments;

	message_error(reading->reader->messages, reading->value->node->at, "%s: \"%.80s\" %s",
		      reading->key->name, reading->text, cause);
	va_start(arguments, remedy);
	message_hint(reading->reader->messages, "%s",
		     arena_vprintf(reading->reader->arena, remedy, arguments));
	va_end(arguments);
	return false;
}

static bool is_in_range(const struct reading *reading)
{
	return reading->value->number >= reading->key->min &&
	       reading->value->number <= reading->key->max;
}

static bool read_integer(const struct reading *reading)
{
	const struct key *key = reading->key;

	if (!number_parse_integer(reading->text, &reading->value->number))
		return refuse(reading, "is not a whole number",
			      "write decimal digits, or 0x and hex digits");
	return is_in_range(reading) ||
	       refuse(reading, "is out of range", "it takes %" PRId64 " to %" PRId64, key->min,
		      key->max);
}

static bool read_real(const struct reading *reading)
{
	return number_parse_real(reading->text, &reading->value->real) ||
	       refuse(reading, "is not a number",
		      "write it like 0.125 or -40, without separators for thousands");
}

static bool read_boolean(const struct reading *reading)
{
	bool flag;

	if (!number_parse_boolean(reading->text, &flag))
		return refuse(reading, "is neither true nor false", "write true or false");
	reading->value->number = flag;
	return true;
}

static bool read_duration(const struct reading *reading)
{
	const struct key *key = reading->key;
	struct arena *arena = reading->reader->arena;
	const char *or_off = key->type == KEY_DURATION_OR_OFF ? ", or off" : "";
	uint64_t ns = 0;
	int error = number_parse_duration(reading->text, &ns);
	bool on;

	/* 0 could mean either "off" or "at once", so it is no way to switch a watchdog off. */
	if (*or_off && error == -EINVAL && number_parse_boolean(reading->text, &on) && !on)
		return true;
	if (error == -ENODATA)
		return refuse(reading, "has no unit", "write %sms, %sus or %ss", reading->text,
			      reading->text, reading->text);
	if (error)
		return refuse(reading, "is not a time", "write it like 300ms, 2.5ms or 1s%s",
			      or_off);
	reading->value->number = (int64_t)ns;
	return is_in_range(reading) ||
	       refuse(reading, "is out of range", "it takes %s to %s%s",
		      text_duration(arena, key->min), text_duration(arena, key->max), or_off);
}

static bool read_metres(const struct reading *reading)
{
	const char *unit = reading->text;
	double length;

	if (!number_scan_decimal(&unit, &length) ||
	    (strcasecmp(unit, "m") != 0 && strcasecmp(unit, "km") != 0))
		return refuse(reading, "is not a length with its unit",
			      "write it like 200m or 1.2km");
	reading->value->number = llround(fmin(unit[1] ? 1000 * length : length, INT32_MAX));
	return is_in_range(reading) || refuse(reading, "is out of range",
					      "it takes up to %" PRId64 " m", reading->key->max);
}

static bool read_baud(const struct reading *reading)
{
	const struct baud_rate *rate = baud_rate_parse(reading->text);

	if (rate) {
		reading->value->number = rate - baud_rates;
		return true;
	}
	return refuse(reading, "is not a PROFIBUS DP baud rate", "the rates are %s",
		      baud_rates_describe(reading->reader->arena));
}

static bool read_choice(const struct reading *reading)
{
	struct suggestion suggestion = { .wanted = reading->text };
	const char *text = reading->text, *list = NULL;
	bool flag;

	if (number_parse_boolean(text, &flag))
		text = flag ? "on" : "off";
	FOR_EACH(choice, reading->key->choices, reading->key->max + 1) {
		if (strcasecmp(*choice, text) == 0) {
			reading->value->number = choice - reading->key->choices;
			return true;
		}
		suggestion_offer(&suggestion, *choice);
		arena_join(reading->reader->arena, &list, "%s", *choice);
	}
	if (suggestion.best)
		return refuse(reading, "is not one of its choices",
			      "did you mean \"%s\"? It takes %s", suggestion.best, list);
	return refuse(reading, "is not one of its choices", "it takes %s", list);
}

static bool read_bytes(const struct reading *reading)
{
	struct value *value = reading->value;

	value->bytes = arena_alloc(reading->reader->arena, reading->key->max);
	value->number = hex_parse(reading->text, value->bytes, reading->key->max);
	if (value->number < 0)
		return refuse(reading, "is not a row of hex bytes",
			      "write two hex digits for each byte, like 00 1f a0");
	return is_in_range(reading) ||
	       refuse(reading,
		      arena_printf(reading->reader->arena, "has %" PRId64 " bytes", value->number),
		      "it takes %" PRId64 " to %" PRId64, reading->key->min, reading->key->max);
}

static bool read_text(const struct reading *reading)
{
	return *reading->text || refuse(reading, "is empty", "give it a value, or remove it");
}

static bool (*const scalar_readers[])(const struct reading *) = {
	[KEY_TEXT] = read_text,		[KEY_INTEGER] = read_integer,
	[KEY_REAL] = read_real,		[KEY_BOOLEAN] = read_boolean,
	[KEY_DURATION] = read_duration, [KEY_DURATION_OR_OFF] = read_duration,
	[KEY_METRES] = read_metres,	[KEY_BAUD] = read_baud,
	[KEY_CHOICE] = read_choice,	[KEY_BYTES] = read_bytes,
};

struct value value_read_entry(const struct value_reader *reader, const struct node *node,
			      const struct key *key)
{
	struct value value = { .node = node };
	struct reading reading = { reader, key, text_trim(reader->arena, node->text), &value };

	if (node->kind == NODE_SCALAR ||
	    (node->kind == NODE_EMPTY && key->type == KEY_BYTES && !*node->text)) {
		value.valid = scalar_readers[key->type](&reading);
	} else {
		message_error(reader->messages, node->at,
			      node->kind == NODE_EMPTY
				      ? "%s has no value"
				      : "%s takes a single value, not a list or a mapping",
			      key->name);
		message_hint(reader->messages, "%s",
			     key->type == KEY_BYTES ? "write hex bytes in one row, like 00 1f a0"
						    : key->help);
	}
	return value;
}

static struct value read_value(const struct value_reader *reader, const struct node *node,
			       const struct key *key)
{
	if (key->shape == KEY_SINGLE && key->type < KEY_PARAMETERS)
		return value_read_entry(reader, node, key);

	bool list = key->shape == KEY_LIST;
	bool fits = list ? node->kind != NODE_MAP
			 : node->kind == NODE_MAP || node->kind == NODE_EMPTY;
	struct value value = { node, .valid = fits || key->type == KEY_ANYTHING };

	if (!value.valid) {
		message_error(reader->messages, node->at, "%s takes a %s", key->name,
			      list ? "list" : "mapping");
		message_hint(reader->messages, list ? "begin each entry with \"- \""
						    : "write lines of \"name: value\" below it, "
						      "indented and without \"- \"");
	}
	return value;
}

static const struct key *find_key(const struct key_table *table, const char *name)
{
	FOR_EACH(key, table->keys, table->count)
		if (strcasecmp(key->name, name) == 0)
			return key;
	return NULL;
}

/* Returns the key that was probably meant. */
static const struct key *report_unknown(const struct value_reader *reader, const struct node *name,
					const struct key_table *table)
{
	static const struct key_table *const sections[] = { &bus_keys, &timing_keys, &slave_keys };
	struct suggestion suggestion = { .wanted = name->text };
	const char *list = NULL;

	message_error(reader->messages, name->at, "unknown key \"%.80s\" in %s", name->text,
		      table->what);
	if (reader->messages->omitted)
		return NULL;
	FOR_EACH(section, sections, ARRAY_SIZE(sections)) {
		if (find_key(*section, name->text)) {
			message_hint(reader->messages, "it belongs in %s; check the indentation",
				     (*section)->what);
			return NULL;
		}
	}
	FOR_EACH(key, table->keys, table->count)
		suggestion_offer(&suggestion, key->name);
	if (suggestion.best) {
		message_hint(reader->messages, "did you mean \"%s\"?", suggestion.best);
		return find_key(table, suggestion.best);
	}
	FOR_EACH(key, table->keys, table->count)
		arena_join(reader->arena, &list, "%s", key->name);
	if (name->text[0] >= '0' && name->text[0] <= '9')
		message_hint(reader->messages,
			     "inside { } a comma ends a value; write a decimal point");
	else
		message_hint(reader->messages, "the keys are %s", list);
	return NULL;
}

static void read_item(const struct value_reader *reader, const struct node_item *item,
		      const struct key_table *table, struct value *values)
{
	const struct key *key = find_key(table, item->key->text);

	if (!key)
		return;

	struct value *value = &values[key - table->keys];

	if (!value->node) {
		*value = read_value(reader, item->value, key);
	} else if (!item->merged) {
		message_error(reader->messages, item->key->at,
			      "duplicate key \"%s\": it is already on line %u", key->name,
			      value->node->at.line);
		message_hint(reader->messages, "remove one of the two");
	}
}

bool values_read(const struct value_reader *reader, const struct node *node,
		 const struct key_table *table, struct value *values)
{
	memset(values, 0, table->count * sizeof(*values));
	if (node->kind <= NODE_SCALAR && table->scalar_is_first_key) {
		values[0] = read_value(reader, node, &table->keys[0]);
		return true;
	}
	if (node->kind != NODE_MAP && node->kind != NODE_EMPTY) {
		message_error(reader->messages, node->at, "%s must be a mapping", table->what);
		message_hint(reader->messages,
			     "write lines like \"%s: ...\", with a blank after the colon",
			     table->keys[0].name);
		return false;
	}
	FOR_EACH(item, node->items, node->count)
		read_item(reader, item, table, values);
	FOR_EACH(item, node->items, node->count) {
		const struct key *meant = find_key(table, item->key->text)
						  ? NULL
						  : report_unknown(reader, item->key, table);

		/* A misspelt key counts as present but invalid, so that one slip is one error. */
		if (meant && !values[meant - table->keys].node)
			values[meant - table->keys].node = item->value;
	}
	FOR_EACH(key, table->keys, table->count) {
		if (key->required && !values[key - table->keys].node) {
			message_error(reader->messages, node->at, "%s needs \"%s\"", table->what,
				      key->name);
			message_hint(reader->messages, "add %s: %s", key->name, key->help);
		}
	}
	return true;
}

size_t value_count(const struct value *list)
{
	if (!list->valid)
		return 0;
	return list->node->kind == NODE_SCALAR ? 1 : list->node->count;
}

const struct node *value_entry(const struct value *list, size_t index)
{
	return list->node->kind == NODE_SCALAR ? list->node : list->node->items[index].value;
}
