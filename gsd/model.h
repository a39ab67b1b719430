/*
 * What a GSD file says. Everything lives in the model's arena, and nothing changes
 * after reading.
 *
 * A fault in the file that leaves bytes in doubt does not fail the reading. It is
 * attached to the part that it concerns, and becomes an error when a plan uses that part.
 */
#pragma once

#include "dp/identifiers.h"
#include "gsd/keywords.h"

enum {
	/* Room for any offset plus any list, so that an overlong area can be shown and refused. */
	GSD_PRM_MAX = 512,
	GSD_REFERENCE_COUNT = 65536,
};

struct gsd_doubt {
	unsigned int line;
	const char *text;
};

struct gsd_bytes {
	uint8_t *bytes;
	size_t length;
};

struct gsd_setting {
	enum gsd_keyword keyword;
	unsigned int index; /* the rate, or what stood in parentheses */
	unsigned int line;
	int64_t number;
	const char *text;
	const char *name; /* of a vendor's own keyword, whose value is `text` */
	struct gsd_bytes data;
	const struct gsd_doubt *doubt;
};

/* The plain keywords of the station, a module or a smaller block, in file order. */
struct gsd_scope {
	unsigned int line;
	struct gsd_setting *settings;
	size_t count;
};

struct gsd_range {
	int64_t min, max;
};

struct gsd_ranges {
	struct gsd_range *items;
	size_t count;
};

struct gsd_choice {
	int64_t value;
	const char *text;
	unsigned int line;
};

struct gsd_text_list {
	unsigned int reference, line;
	struct gsd_choice *choices;
	size_t count;
};

struct gsd_parameter {
	struct gsd_scope scope;
	unsigned int reference;
	const char *name;
	enum gsd_keyword type;	      /* GSD_BIT to GSD_SIGNED32; GSD_UNKNOWN if there is none */
	unsigned int first_bit, bits; /* first_bit counts from the lowest, and is 0 for integers */
	int64_t default_value;
	struct gsd_ranges allowed; /* never empty, and within the type */
	const struct gsd_text_list *texts;
	bool changeable, visible;
	const struct gsd_doubt *doubt;
	const struct gsd_doubt *default_doubt; /* goes away if the user gives a value */
};

/* A constant or a reference to a parameter. */
struct gsd_prm_entry {
	unsigned int offset, line;
	bool is_reference;
	unsigned int reference;
	const struct gsd_parameter *parameter; /* NULL for a constant, or if it is undefined */
	struct gsd_bytes data;
};

enum gsd_prm_kind {
	GSD_PRM_USER,
	GSD_PRM_SAFETY,	  /* F_: follows a module's user parameters */
	GSD_PRM_EXTENDED, /* X_: has a telegram of its own */
	GSD_PRM_KINDS,
};

/* Where entries overlap, the later one counts. */
struct gsd_prm_area {
	struct gsd_prm_entry *entries;
	size_t count;
	size_t length; /* at most GSD_PRM_MAX */
	const struct gsd_doubt *doubt;
};

struct gsd_module {
	struct gsd_scope scope;
	const char *name;
	unsigned int position; /* in the file, from 1 */
	int reference;	       /* or -1 */
	struct gsd_bytes cfg;
	struct dp_identifier_sum sum;
	struct gsd_prm_area prm[GSD_PRM_KINDS];
	struct gsd_scope *data_areas;
	size_t data_area_count;
	const struct gsd_doubt *doubt; /* about the identifiers */
};

struct gsd_slot {
	unsigned int number, line;
	const char *name;
	int64_t default_reference;
	struct gsd_ranges allowed;
	const struct gsd_doubt *doubt;
};

enum gsd_diag_kind {
	GSD_DIAG_BIT,
	GSD_DIAG_NOT_BIT,
	GSD_DIAG_VALUE,
	GSD_DIAG_CHANNEL,
};

enum {
	GSD_DIAG_UNTYPED = -1
};

struct gsd_diag_text {
	enum gsd_diag_kind kind;
	int type;	     /* the UnitDiagType, or GSD_DIAG_UNTYPED */
	unsigned int module; /* the position of the module that has this channel text, or 0 */
	unsigned int first_bit, last_bit;
	unsigned int value; /* of the bits; a channel's error type */
	const char *text, *help;
	unsigned int line;
};

struct gsd {
	struct arena arena;
	const char *path;
	struct gsd_scope station;
	struct gsd_prm_area prm[GSD_PRM_KINDS];
	struct gsd_module *modules;
	size_t module_count;
	struct gsd_parameter **parameters;
	size_t parameter_count;
	struct gsd_text_list **text_lists;
	size_t text_list_count;
	struct gsd_slot *slots;
	size_t slot_count;
	struct gsd_diag_text *diag_texts; /* ordered by type and bit */
	size_t diag_text_count;
	/* Each begins with the setting that opened it. */
	struct gsd_scope *interfaces, *jokerblocks;
	size_t interface_count, jokerblock_count;
};

void gsd_destroy(struct gsd *gsd);

/* NULL if the scope lacks it. Of a keyword that came twice, the later. */
const struct gsd_setting *gsd_find_at(const struct gsd_scope *scope, enum gsd_keyword keyword,
				      unsigned int index);
const struct gsd_setting *gsd_find(const struct gsd_scope *scope, enum gsd_keyword keyword);
/* 0 and "" where the scope lacks it, which is also the specification's default. */
int64_t gsd_number(const struct gsd_scope *scope, enum gsd_keyword keyword);
int64_t gsd_number_at(const struct gsd_scope *scope, enum gsd_keyword keyword, unsigned int index);
const char *gsd_text(const struct gsd_scope *scope, enum gsd_keyword keyword);

bool gsd_is_master(const struct gsd *gsd);
/* The number of the first slot: Modul_Offset, or 1 where the file does not say. */
unsigned int gsd_first_slot(const struct gsd *gsd);
/* "9.6k, 19.2k, 1.5M", or "none". */
const char *gsd_describe_rates(struct arena *arena, const struct gsd *gsd);
/* The file's name without its folder. */
const char *gsd_name(const struct gsd *gsd);

bool gsd_ranges_hold(const struct gsd_ranges *ranges, int64_t value);
/* "0..3, 7" */
const char *gsd_ranges_describe(struct arena *arena, const struct gsd_ranges *ranges);
