#include "tools/ctl/ctl.h"

#include <inttypes.h>

#include "base/number.h"
#include "tools/ctl/commands.h"

const char *ctl_option(const struct ctl *ctl, enum option_id id)
{
	const struct option_values *values = &ctl->options[id];

	return values->count ? values->items[values->count - 1] : NULL;
}

void ctl_print_json(json_t *value)
{
	json_dumpf(value, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
	putchar('\n');
	json_decref(value);
}

void ctl_print_json_line(const json_t *value)
{
	json_dumpf(value, stdout, JSON_REAL_PRECISION(16));
	putchar('\n');
}

int ctl_fail(struct ctl *ctl, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const char *text = arena_vprintf(&ctl->arena, format, arguments);

	va_end(arguments);
	print_line(stderr, "profibusctl: %s", text);
	if (ctl->json)
		ctl_print_json(json_pack("{so}", "error", json_text(text)));
	return EXIT_FAILED;
}

int ctl_usage(struct ctl *ctl, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line(stderr, "profibusctl: %s", arena_vprintf(&ctl->arena, format, arguments));
	va_end(arguments);
	if (ctl->command)
		fprintf(stderr, "Usage: profibusctl %s %s\n", ctl->command->name,
			ctl->command->synopsis);
	else
		fputs("See profibusctl --help.\n", stderr);
	return EXIT_USAGE;
}

bool ctl_number(struct ctl *ctl, const char *text, const char *what, int64_t min, int64_t max,
		int64_t *value)
{
	if (number_parse_integer(text, value) && *value >= min && *value <= max)
		return true;
	ctl_usage(ctl, "%s is a number from %" PRId64 " to %" PRId64 ", not \"%s\"", what, min, max,
		  text);
	return false;
}

const char *ctl_join(struct ctl *ctl, size_t first)
{
	const char *text = "";

	for (size_t i = first; i < ctl->argument_count; i++)
		text = arena_printf(&ctl->arena, "%s%s%s", text, i > first ? " " : "",
				    ctl->arguments[i]);
	return text;
}

bool ctl_baud(struct ctl *ctl, const struct baud_rate **rate)
{
	const char *text = ctl_option(ctl, OPTION_BAUD);

	*rate = text ? baud_rate_parse(text) : NULL;
	if (*rate || !text)
		return true;
	ctl_usage(ctl, "--baud takes one of %s", baud_rates_describe(&ctl->arena));
	return false;
}
