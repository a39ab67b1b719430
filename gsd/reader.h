/* Reads a GSD file into the model, as tolerantly as its bytes allow. */
#pragma once

#include "base/messages.h"
#include "base/text_file.h"
#include "gsd/model.h"

#define GSD_FILE_MAX ((size_t)16 << 20)

/* Why there is no model at all. */
struct gsd_failure {
	const char *cause, *remedy;
};

/*
 * Returns NULL and fills in *failure if the file cannot be read or is no GSD. What
 * deviates from the specification goes to `findings`, which may be NULL.
 */
struct gsd *gsd_read_file(const char *path, struct messages *findings, struct gsd_failure *failure);
/* Overwrites the text, and keeps no pointer into it. */
struct gsd *gsd_read_text(struct text text, const char *path, struct messages *findings,
			  struct gsd_failure *failure);
