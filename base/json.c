#include "base/json.h"

#include "base/hex.h"
#include "base/text.h"

json_t *json_object_of(const struct json_member *members, size_t count)
{
	json_t *object = json_object();

	FOR_EACH(member, members, count)
		if (member->value)
			json_object_set_new_nocheck(object, member->key, member->value);
	return object;
}

json_t *json_hex(const uint8_t *bytes, size_t count)
{
	struct arena arena = { 0 };
	json_t *string = json_string_nocheck(hex_format(&arena, bytes, count));

	arena_release(&arena);
	return string;
}

json_t *json_text(const char *text)
{
	struct arena arena = { 0 };
	json_t *string = text ? json_string(text) : json_null();

	if (!string)
		string = json_string(text_escape(&arena, text));
	arena_release(&arena);
	return string;
}

json_t *json_messages(const struct messages *list)
{
	json_t *array = json_array();

	FOR_EACH(message, list->items, list->count)
		json_array_append_new(
			array, JSON_OBJECT({
				       { "severity", json_text(severity_name(message->severity)) },
				       { "file", json_text(message->place.file) },
				       { "line", json_integer(message->place.line) },
				       { "column", json_integer(message->place.column) },
				       { "message", json_text(message->text) },
				       { "hint", json_text(message->hint) },
				       { "rule", json_text(message->rule) },
			       }));
	return array;
}

const char *json_text_at(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

json_int_t json_integer_at(const json_t *object, const char *key)
{
	return json_integer_value(json_object_get(object, key));
}

double json_number_at(const json_t *object, const char *key)
{
	return json_number_value(json_object_get(object, key));
}

bool json_flag_at(const json_t *object, const char *key)
{
	return json_is_true(json_object_get(object, key));
}
