/* The text of a new bus YAML. */
#pragma once

#include <stdio.h>

#include "dp/settings.h"
#include "gsd/match.h"

struct init_bus {
	const char *path; /* of the YAML */
	const char *device;
	const struct baud_rate *rate;
	bool rate_guessed;
	unsigned int address;
	uint64_t cycle_ns; /* or 0 */
};

/* Whole write requests, as captured. */
struct init_records {
	struct dp_bytes *writes;
	size_t count;
};

struct init_slave {
	const char *name;
	unsigned int address, ident;
	struct dp_bytes cfg;		  /* empty where the modules are only an example */
	struct dp_bytes set_prm, ext_prm; /* as captured, or empty */
	struct init_records records;
	bool isochronous;

	const struct gsd *gsd;	 /* or NULL */
	const char *other_files; /* with the same ident number, or NULL */
	struct gsd_match match;	 /* empty if no modules give `cfg` */
};

void init_write_bus(FILE *out, const struct init_bus *bus);
void init_write_slave(FILE *out, const struct init_bus *bus, const struct init_slave *slave);
