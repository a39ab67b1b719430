#include "tools/ctl/describe.h"

#include <math.h>
#include <time.h>

const char *describe_tag_value(struct arena *arena, const json_t *tag)
{
	const json_t *value = json_object_get(tag, "value");
	const char *unit = json_text_at(tag, "unit");
	const char *remark = json_flag_at(tag, "valid") ? "" : " (not being sent)";

	if (json_is_boolean(value))
		return arena_printf(arena, "%s%s", json_is_true(value) ? "true" : "false", remark);
	if (!json_is_number(value))
		return "invalid";
	return arena_printf(arena, "%.13g%s%s%s", json_number_value(value), *unit ? " " : "", unit,
			    remark);
}

const char *describe_time(struct arena *arena, double unix_s, int digits)
{
	time_t whole = (time_t)unix_s;
	struct tm local = { 0 };

	localtime_r(&whole, &local);
	return arena_printf(arena, "%02d:%02d:%02d.%0*.0f", local.tm_hour, local.tm_min,
			    local.tm_sec, digits,
			    floor((unix_s - (double)whole) * pow(10, digits)));
}

const char *describe_us(struct arena *arena, const json_t *object, const char *key)
{
	return text_duration(arena, llround(json_number_at(object, key) * NS_PER_US));
}
