/* Finds the module, parameter or value that a person named, by the rules of gsd/search.h. */
#pragma once

#include "gsd/gsdml/records.h"
#include "gsd/search.h"

/* An access point, a module or a pluggable submodule; NULL after an error. */
const struct gsdml_item *gsdml_lookup_item(const struct gsdml *gsdml, struct gsd_word name,
					   struct messages *messages);

/* A parameter of an item or of one of its built-in submodules. */
struct gsdml_entry {
	const struct gsdml_parameter *parameter;
	const char *name; /* that finds it: with [2] or the like if need be */
};

struct gsdml_entries {
	struct gsdml_entry *items;
	size_t count;
};

/* In the order of the file. */
struct gsdml_entries gsdml_entries_of(struct arena *arena, const struct gsdml_item *item);

/* Adds `name` = `value` to *assignments, or reports why not. */
void gsdml_assign(const struct gsdml_item *item, struct gsd_word name, struct gsd_word value,
		  struct arena *arena, struct gsdml_assignments *assignments,
		  struct messages *messages);
