/* Finds the module, parameter or value that a person named, by the rules of gsd/search.h. */
#pragma once

#include "gsd/prm.h"
#include "gsd/search.h"

/* NULL after an error. */
const struct gsd_module *gsd_lookup_module(const struct gsd *gsd, struct gsd_word name,
					   struct messages *messages);
/* The name that finds this module: with [2] or the like if need be. */
const char *gsd_module_word(struct arena *arena, const struct gsd *gsd,
			    const struct gsd_module *module);

/* The parameters of the station or of one module. */
struct gsd_owner {
	const struct gsd *gsd;
	const struct gsd_module *module; /* NULL for the station */
};

/* Adds `name` = `value` to *assignments, or reports why not. */
void gsd_assign(struct gsd_owner owner, struct gsd_word name, struct gsd_word value,
		struct arena *arena, struct gsd_assignments *assignments,
		struct messages *messages);

/*
 * For each entry that has a parameter, the name that finds it: with [2] or the like if need be.
 * NULL follows the last.
 */
const char **gsd_entry_names(struct arena *arena, const struct gsd_prm_area areas[GSD_PRM_KINDS]);

/* "0..3", or with texts: 0 = "off", 1 = "on". Ends with "..." after `most` of them. */
const char *gsd_describe_choices(struct arena *arena, const struct gsd_parameter *parameter,
				 size_t most);
