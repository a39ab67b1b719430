/* A GSD file for programs and for people. */
#pragma once

#include <jansson.h>

#include "gsd/lookup.h"

/* What `gsd show` was asked for. */
struct gsd_view {
	const struct gsd *gsd;
	const struct gsd_module *module; /* only this one, or NULL */
	const char *search;		 /* or NULL */
	struct gsd_assignments assignments;
	bool verbose;
};

/* gsd_views.c */
bool gsd_view_shows(const struct gsd_view *view, const struct gsd_module *module);
/* In hex. `areas` are the station's or a module's. */
const char *gsd_view_user_prm(const struct gsd_view *view, const struct gsd_prm_area *areas,
			      struct arena *arena);
const char *gsd_view_extended_prm(const struct gsd_view *view, const struct gsd_prm_area *areas,
				  struct arena *arena);
const char *gsd_setting_name(const struct gsd_setting *setting, struct arena *arena);

/* gsd_json.c */
json_t *gsd_to_json(const struct gsd_view *view);

/* gsd_text.c */
void gsd_print(const struct gsd_view *view, struct arena *arena);
/* gsd_details.c: every keyword, for -v */
void gsd_print_settings(const struct gsd_scope *scope, const char *heading, struct arena *arena);
void gsd_print_details(const struct gsd *gsd, struct arena *arena);
void gsd_print_diag_texts(const struct gsd *gsd, unsigned int module, struct arena *arena);
