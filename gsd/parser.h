/* What the files of the reader share. Nothing outside gsd/ includes this. */
#pragma once

#include "gsd/findings.h"
#include "gsd/model.h"

/* "Name(index) = value", with each part trimmed. */
struct gsd_statement {
	enum gsd_keyword keyword;
	const struct gsd_keyword_info *info;
	unsigned int rate;
	const char *name;
	const char *index; /* NULL if there are no parentheses */
	const char *value;
};

/* A list of bytes that a following line of bare numbers would belong to. */
struct gsd_open_list {
	struct gsd_bytes *data;
	const struct gsd_doubt **doubt;
	bool ends_in_comma;
};

struct gsd_parser {
	struct gsd *gsd;
	struct arena *arena; /* the model's */
	struct gsd_findings findings;
	unsigned int line;

	/* The open blocks, from the outside in. */
	struct gsd_module *module;
	int diag_type;
	unsigned int diag_type_line;
	enum gsd_keyword inner; /* the keyword that opened it, or GSD_UNKNOWN */
	unsigned int inner_line;
	struct gsd_scope *inner_scope;
	struct gsd_parameter *parameter;
	struct gsd_text_list *text_list;
	struct gsd_range diag_area;
	struct gsd_open_list list;

	/* By reference number: the latest definition. */
	struct gsd_parameter **parameters;
	struct gsd_text_list **text_lists;
	/* Where each keyword was last stored, to find repeats without searching. */
	struct gsd_seen {
		unsigned int scope_line;
		size_t position; /* plus one */
	} seen[3][GSD_KEYWORD_COUNT][GSD_RATE_COUNT];
	unsigned int first_use[GSD_KEYWORD_COUNT];
};

/* read_values.c. Each reports what is wrong at the present line. */

PRINTF_LIKE(3)
void gsd_report(const struct gsd_parser *parser, enum gsd_rule rule, const char *format, ...);
/* Reports, and keeps the first doubt in *doubt. */
PRINTF_LIKE(4)
void gsd_raise_doubt(struct gsd_parser *parser, const struct gsd_doubt **doubt, enum gsd_rule rule,
		     const char *format, ...);

/* These skip blanks before and after, and move *text on. */
bool gsd_scan_number(const char **text, int64_t *value);
bool gsd_scan_signed(const char **text, int64_t *value);
/* "1-5, 8 9", to the end of the text. */
bool gsd_scan_ranges(struct gsd_parser *parser, const char *text, struct gsd_ranges *ranges);
/* A string that other values may follow. Never NULL. */
const char *gsd_scan_string(struct gsd_parser *parser, const char **text, size_t max_length);
/* A string that is the whole value. */
const char *gsd_read_string(struct gsd_parser *parser, const char *text, size_t max_length);
bool gsd_read_number(const char *text, int64_t *value);
bool gsd_check_range(const struct gsd_parser *parser, const struct gsd_statement *statement,
		     int64_t value);
/* Appends to list.data, and leaves the list open. */
void gsd_read_bytes(struct gsd_parser *parser, const char *text, struct gsd_open_list list);

/* read_settings.c */
void gsd_read_setting(struct gsd_parser *parser, struct gsd_scope *scope,
		      const struct gsd_statement *statement);
void gsd_keep_vendor_keyword(struct gsd_parser *parser, const struct gsd_statement *statement);

/* read_modules.c */
void gsd_open_module(struct gsd_parser *parser, const struct gsd_statement *statement);
void gsd_close_module(struct gsd_parser *parser, bool cut_off);
void gsd_read_bare_numbers(struct gsd_parser *parser, const char *text, struct gsd_open_list list);
void gsd_read_slot(struct gsd_parser *parser, const struct gsd_statement *statement);

/* read_parameters.c */
void gsd_open_text_list(struct gsd_parser *parser, const struct gsd_statement *statement);
void gsd_read_choice(struct gsd_parser *parser, const struct gsd_statement *statement);
void gsd_open_parameter(struct gsd_parser *parser, const struct gsd_statement *statement);
void gsd_read_data_type(struct gsd_parser *parser, const struct gsd_statement *statement);
void gsd_close_parameter(struct gsd_parser *parser);
void gsd_read_prm_entry(struct gsd_parser *parser, const struct gsd_statement *statement);

/* resolve.c: links references and settles lengths once the whole file is read. */
void gsd_resolve(struct gsd_parser *parser);

/* read_diagnosis.c */
void gsd_open_diag_area(struct gsd_parser *parser, const struct gsd_statement *statement);
void gsd_read_diag_text(struct gsd_parser *parser, const struct gsd_statement *statement);
void gsd_merge_diag_texts(struct gsd_parser *parser);
