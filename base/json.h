/* The JSON forms of bytes, texts and messages, the same in every program. */
#pragma once

#include <jansson.h>

#include "base/messages.h"

struct json_member {
	const char *key;
	json_t *value; /* taken over; NULL leaves the member out */
};

/* JSON_OBJECT({ { "name", json_text(name) }, { "count", json_integer(count) } }) */
#define JSON_OBJECT(...)                                  \
	json_object_of((struct json_member[])__VA_ARGS__, \
		       ARRAY_SIZE(((struct json_member[])__VA_ARGS__)))

json_t *json_object_of(const struct json_member *members, size_t count);
json_t *json_hex(const uint8_t *bytes, size_t count);
/* null for NULL. Bytes that are no UTF-8, as a path may hold, are escaped. */
json_t *json_text(const char *text);
/* An array of { severity, file, line, column, message, hint, rule }. */
json_t *json_messages(const struct messages *list);

/* A member's value, or "", 0 or false if there is none of that type. */
const char *json_text_at(const json_t *object, const char *key);
json_int_t json_integer_at(const json_t *object, const char *key);
double json_number_at(const json_t *object, const char *key);
bool json_flag_at(const json_t *object, const char *key);
