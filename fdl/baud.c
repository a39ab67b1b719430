#include "fdl/baud.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

const struct baud_rate baud_rates[BAUD_RATE_COUNT] = {
	/* rate, names, Tslot, max Tsdr, Tqui, Tset, retries */
	{ 9600, "9.6k", "9.6", 100, 60, 0, 1, 1 },
	{ 19200, "19.2k", "19.2", 100, 60, 0, 1, 1 },
	{ 45450, "45.45k", "45.45", 640, 400, 0, 95, 1 },
	{ 93750, "93.75k", "93.75", 100, 60, 0, 1, 1 },
	{ 187500, "187.5k", "187.5", 100, 60, 0, 1, 1 },
	{ 500000, "500k", "500", 200, 100, 0, 1, 1 },
	{ 1500000, "1.5M", "1.5M", 300, 150, 0, 1, 1 },
	{ 3000000, "3M", "3M", 400, 250, 3, 4, 2 },
	{ 6000000, "6M", "6M", 600, 450, 6, 8, 3 },
	{ 12000000, "12M", "12M", 1000, 800, 9, 16, 4 },
};

static bool is_unit(const char *text)
{
	static const char *const units[] = { "",    "bit/s", "bits/s", "bit",
					     "b/s", "bps",   "baud",   "bd" };

	FOR_EACH(unit, units, ARRAY_SIZE(units))
		if (strcasecmp(text, *unit) == 0)
			return true;
	return false;
}

const char *const baud_rates_by_use[BAUD_RATE_COUNT] = { "1.5M",   "500k",  "187.5k", "93.75k",
							 "45.45k", "19.2k", "9.6k",   "12M",
							 "6M",	   "3M" };

const struct baud_rate *baud_rate_parse(const char *text)
{
	double value;

	if (!number_scan_decimal(&text, &value))
		return NULL;
	if (*text && strchr("kKmM", *text))
		value *= strchr("kK", *text++) ? 1e3 : 1e6;
	if (!is_unit(text + strspn(text, " ")))
		return NULL;
	FOR_EACH(rate, baud_rates, BAUD_RATE_COUNT)
		if (fabs(value - rate->bits_per_s) < 0.5)
			return rate;
	return NULL;
}

const char *baud_rates_describe(struct arena *arena)
{
	const char *list = NULL;

	FOR_EACH(rate, baud_rates, BAUD_RATE_COUNT)
		arena_join(arena, &list, "%s", rate->name);
	return list;
}
