#include "tools/ctl/gsd_views.h"

#include "base/hex.h"
#include "base/names.h"

bool gsd_view_shows(const struct gsd_view *view, const struct gsd_module *module)
{
	if (view->module)
		return module == view->module;
	return !view->search || name_contains_loosely(module->name, view->search) ||
	       name_contains_loosely(gsd_text(&module->scope, GSD_INFO_TEXT), view->search) ||
	       name_contains_loosely(gsd_text(&module->scope, GSD_ORDER_NUMBER), view->search);
}

const char *gsd_view_user_prm(const struct gsd_view *view, const struct gsd_prm_area *areas,
			      struct arena *arena)
{
	uint8_t bytes[2 * GSD_PRM_MAX];

	return hex_format(arena, bytes,
			  gsd_prm_build_user(areas, &view->assignments, GSD_NO_SLOT, bytes));
}

const char *gsd_view_extended_prm(const struct gsd_view *view, const struct gsd_prm_area *areas,
				  struct arena *arena)
{
	uint8_t bytes[GSD_PRM_MAX];

	gsd_prm_build(&areas[GSD_PRM_EXTENDED], &view->assignments, GSD_NO_SLOT, bytes);
	return hex_format(arena, bytes, areas[GSD_PRM_EXTENDED].length);
}

const char *gsd_setting_name(const struct gsd_setting *setting, struct arena *arena)
{
	return setting->keyword == GSD_UNKNOWN
		       ? setting->name
		       : gsd_keyword_name(arena, setting->keyword, setting->index);
}
