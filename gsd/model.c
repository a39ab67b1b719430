#include "gsd/model.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
	DESCRIBED_RANGES_MAX = 32
};

void gsd_destroy(struct gsd *gsd)
{
	if (gsd)
		arena_release(&gsd->arena);
	free(gsd);
}

const struct gsd_setting *gsd_find_at(const struct gsd_scope *scope, enum gsd_keyword keyword,
				      unsigned int index)
{
	for (size_t i = scope->count; i--;)
		if (scope->settings[i].keyword == keyword && scope->settings[i].index == index)
			return &scope->settings[i];
	return NULL;
}

const struct gsd_setting *gsd_find(const struct gsd_scope *scope, enum gsd_keyword keyword)
{
	return gsd_find_at(scope, keyword, 0);
}

int64_t gsd_number_at(const struct gsd_scope *scope, enum gsd_keyword keyword, unsigned int index)
{
	const struct gsd_setting *setting = gsd_find_at(scope, keyword, index);

	return setting ? setting->number : 0;
}

int64_t gsd_number(const struct gsd_scope *scope, enum gsd_keyword keyword)
{
	return gsd_number_at(scope, keyword, 0);
}

const char *gsd_text(const struct gsd_scope *scope, enum gsd_keyword keyword)
{
	const struct gsd_setting *setting = gsd_find(scope, keyword);

	return setting && setting->text ? setting->text : "";
}

bool gsd_is_master(const struct gsd *gsd)
{
	return gsd_number(&gsd->station, GSD_STATION_TYPE) == 1;
}

unsigned int gsd_first_slot(const struct gsd *gsd)
{
	const struct gsd_setting *offset = gsd_find(&gsd->station, GSD_MODUL_OFFSET);

	return offset ? min_u64(offset->number, UINT8_MAX) : 1;
}

const char *gsd_describe_rates(struct arena *arena, const struct gsd *gsd)
{
	const char *list = NULL;

	for (unsigned int rate = 0; rate < GSD_RATE_COUNT; rate++)
		if (gsd_number_at(&gsd->station, GSD_RATE_SUPP, rate))
			arena_join(arena, &list, "%s%s", gsd_rate_names[rate],
				   strchr(gsd_rate_names[rate], 'M') ? "" : "k");
	return list ? list : "none";
}

const char *gsd_name(const struct gsd *gsd)
{
	return basename(gsd->path);
}

bool gsd_ranges_hold(const struct gsd_ranges *ranges, int64_t value)
{
	FOR_EACH(range, ranges->items, ranges->count)
		if (value >= range->min && value <= range->max)
			return true;
	return false;
}

const char *gsd_ranges_describe(struct arena *arena, const struct gsd_ranges *ranges)
{
	const char *list = NULL;

	FOR_EACH(range, ranges->items, min_u64(ranges->count, DESCRIBED_RANGES_MAX)) {
		if (range->min == range->max)
			arena_join(arena, &list, "%" PRId64, range->min);
		else
			arena_join(arena, &list, "%" PRId64 "..%" PRId64, range->min, range->max);
	}
	if (ranges->count > DESCRIBED_RANGES_MAX)
		arena_join(arena, &list, "...");
	return list ? list : "none";
}
