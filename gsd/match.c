#include "gsd/match.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "dp/services.h"
#include "gsd/slots.h"

struct matcher {
	const struct gsd *gsd;
	const struct gsd_bytes *cfg;
	size_t slots_max;
	/* [offset][slot]: whether the remaining identifiers fit into the remaining slots. */
	bool solvable[DP_DATA_MAX + 1][DP_DATA_MAX + 1];
};

static bool fits(const struct matcher *matcher, const struct gsd_module *module, size_t offset,
		 size_t slot)
{
	const struct gsd_bytes *own = &module->cfg;

	if (module->doubt || !own->length || own->length > matcher->cfg->length - offset ||
	    !matcher->solvable[offset + own->length][slot + 1] ||
	    memcmp(own->bytes, matcher->cfg->bytes + offset, own->length) != 0)
		return false;

	const struct gsd_slot *definition = gsd_slot_definition(matcher->gsd, slot + 1);

	return !definition || gsd_slot_allows(definition, module);
}

static void solve(struct matcher *matcher)
{
	size_t length = matcher->cfg->length;

	memset(matcher->solvable[length], true, sizeof(matcher->solvable[length]));
	for (size_t offset = length; offset--;)
		FOR_EACH(module, matcher->gsd->modules, matcher->gsd->module_count)
			for (size_t slot = 0; module->cfg.length &&
					      module->cfg.bytes[0] == matcher->cfg->bytes[offset] &&
					      slot <= offset && slot < matcher->slots_max;
			     slot++)
				matcher->solvable[offset][slot] |= fits(matcher, module, offset,
									slot);
}

/* The preset that the GSD puts into this slot, or NULL. */
static const struct gsd_module *preset_of(const struct gsd *gsd, size_t slot)
{
	FOR_EACH(module, gsd->modules, gsd->module_count)
		if (gsd_number(&module->scope, GSD_PRESET) && slot-- == 0)
			return module;
	return NULL;
}

static struct gsd_matched_slot fill_slot(const struct matcher *matcher, size_t offset, size_t slot,
					 struct arena *arena)
{
	const struct gsd_module *preset = preset_of(matcher->gsd, slot);
	struct gsd_matched_slot found = { 0 };

	FOR_EACH(module, matcher->gsd->modules, matcher->gsd->module_count) {
		if (!fits(matcher, module, offset, slot) ||
		    (preset && module != preset && fits(matcher, preset, offset, slot)))
			continue;
		*ARENA_APPEND(arena, found.modules, found.count) = module;
		if (module->cfg.length > found.modules[0]->cfg.length) {
			found.modules[found.count - 1] = found.modules[0];
			found.modules[0] = module;
		}
	}
	return found;
}

bool gsd_match_identifiers(const struct gsd *gsd, const struct gsd_bytes *cfg, struct arena *arena,
			   struct gsd_match *match)
{
	struct matcher *matcher = must_alloc(sizeof(*matcher));
	int64_t most = gsd_number(&gsd->station, GSD_MAX_MODULE);

	matcher->gsd = gsd;
	matcher->cfg = cfg;
	matcher->slots_max = most ? min_u64(most, DP_DATA_MAX) : DP_DATA_MAX;
	/* A compact station has its presets, and one of its alternatives. */
	if (!gsd_number(&gsd->station, GSD_MODULAR_STATION))
		for (matcher->slots_max = 1;
		     matcher->slots_max < DP_DATA_MAX && preset_of(gsd, matcher->slots_max - 1);)
			matcher->slots_max++;
	solve(matcher);
	*match = (struct gsd_match){ 0 };
	for (size_t offset = 0; offset < cfg->length && matcher->solvable[0][0];) {
		struct gsd_matched_slot slot = fill_slot(matcher, offset, match->count, arena);

		assert(slot.count);
		*ARENA_APPEND(arena, match->slots, match->count) = slot;
		offset += slot.modules[0]->cfg.length;
	}
	free(matcher);
	return match->count;
}
