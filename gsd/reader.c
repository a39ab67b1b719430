/* Splits statements into their parts, keeps track of the open blocks, and hands each on. */
#include "gsd/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "gsd/format.h"
#include "gsd/lines.h"
#include "gsd/parser.h"

static char *trim(char *text, char *end)
{
	while (text < end && *text == ' ')
		text++;
	while (end > text && end[-1] == ' ')
		end--;
	*end = '\0';
	return text;
}

/* "24V Pins = 0" has a blank in its keyword; "Unsigned8 0 0-5" has no equals sign. */
static const struct gsd_spelling *find_keyword(const struct gsd_dictionary *dictionary,
					       const char *text, size_t *length)
{
	size_t word = gsd_word_length(text);
	const struct gsd_spelling *spelling = gsd_dictionary_find(dictionary, text, word);
	char next = text[word + strspn(text + word, " ")];

	*length = word;
	if (!next || next == '=' || next == '(' ||
	    (spelling && gsd_keywords[spelling->keyword].type == GSD_TYPE_DATA_TYPE))
		return spelling;

	size_t words = strcspn(text, "=(\"");
	const struct gsd_spelling *longer = gsd_dictionary_find(dictionary, text, words);

	if (longer || text[words] == '=') {
		while (words && text[words - 1] == ' ')
			words--;
		*length = words;
		return longer;
	}
	return spelling;
}

/* Returns false if the line has not the form of a statement. */
static bool split(struct gsd_parser *parser, const struct gsd_dictionary *dictionary, char *text,
		  struct gsd_statement *statement)
{
	size_t length;
	const struct gsd_spelling *spelling = find_keyword(dictionary, text, &length);
	char *rest = text + length + strspn(text + length, " "), *close;

	*statement = (struct gsd_statement){ .keyword = GSD_UNKNOWN, .name = text };
	if (*rest == '(' && (close = strchr(rest, ')'))) {
		statement->index = trim(rest + 1, close);
		rest = close + 1 + strspn(close + 1, " ");
	}

	bool assigns = *rest == '=';

	statement->value = rest + assigns + strspn(rest + assigns, " ");
	if (!spelling) {
		bool plausible = length && (assigns || !*rest) && !strchr("-.!", *text);

		if (plausible)
			text[length] = '\0';
		return plausible;
	}
	statement->keyword = spelling->keyword;
	statement->info = &gsd_keywords[spelling->keyword];
	statement->rate = spelling->rate;
	statement->name = spelling->standard ? spelling->name : statement->info->name;
	if (parser->findings.list &&
	    (strlen(statement->name) != length || strncasecmp(statement->name, text, length) != 0))
		gsd_report(parser, GSD_RULE_SPELLING, "%.*s is spelt %s", (int)length, text,
			   statement->name);
	if (!assigns && *rest && statement->info->type != GSD_TYPE_DATA_TYPE)
		gsd_report(parser, GSD_RULE_SYNTAX, "an = should follow %s", statement->name);
	return true;
}

static void report_unclosed(const struct gsd_parser *parser, unsigned int line,
			    enum gsd_keyword opener)
{
	enum gsd_keyword end = opener;

	while (gsd_keywords[end].type != GSD_TYPE_END ||
	       gsd_keywords[end].block != gsd_keywords[opener].block)
		end++;
	gsd_finding(&parser->findings, line, GSD_RULE_BLOCK, "%s lacks its %s",
		    gsd_keywords[opener].name, gsd_keywords[end].name);
}

static bool is_open(const struct gsd_parser *parser, enum gsd_block block)
{
	if (block == GSD_IN_MODULE)
		return parser->module;
	if (block == GSD_IN_DIAG_TYPE)
		return parser->diag_type != GSD_DIAG_UNTYPED;
	return block <= GSD_IN_BOTH ||
	       (parser->inner != GSD_UNKNOWN && gsd_keywords[parser->inner].block == block);
}

static void close_inner(struct gsd_parser *parser, bool ended)
{
	if (parser->inner == GSD_UNKNOWN)
		return;
	if (!ended)
		report_unclosed(parser, parser->inner_line, parser->inner);
	if (parser->inner == GSD_PARAMETER)
		gsd_close_parameter(parser);
	parser->inner = GSD_UNKNOWN;
	parser->inner_scope = NULL;
}

static void close_diag_type(struct gsd_parser *parser, bool ended)
{
	if (!ended && is_open(parser, GSD_IN_DIAG_TYPE))
		report_unclosed(parser, parser->diag_type_line, GSD_UNIT_DIAG_TYPE);
	parser->diag_type = GSD_DIAG_UNTYPED;
}

static void close_unended_module(struct gsd_parser *parser, bool cut_off)
{
	if (!parser->module)
		return;
	report_unclosed(parser, parser->module->scope.line, GSD_MODULE);
	gsd_close_module(parser, cut_off);
}

static void end_block(struct gsd_parser *parser, const struct gsd_statement *statement)
{
	enum gsd_block block = statement->info->block;

	if (!is_open(parser, block)) {
		gsd_report(parser, GSD_RULE_BLOCK, "%s ends nothing; remove it", statement->name);
		return;
	}
	close_inner(parser, block > GSD_IN_DIAG_TYPE);
	if (block == GSD_IN_DIAG_TYPE)
		close_diag_type(parser, true);
	else if (block == GSD_IN_MODULE)
		gsd_close_module(parser, false);
}

static void open_diag_type(struct gsd_parser *parser, const struct gsd_statement *statement)
{
	int64_t type = 0;

	if (!gsd_read_number(statement->value, &type))
		gsd_report(parser, GSD_RULE_SYNTAX, "UnitDiagType needs a number");
	/* Type 0 is reserved, so the texts of an unreadable type are never shown. */
	parser->diag_type = gsd_check_range(parser, statement, type) ? (int)type : 0;
	parser->diag_type_line = parser->line;
}

static void open_scope(struct gsd_parser *parser, struct gsd_scope *scope,
		       const struct gsd_statement *statement)
{
	scope->line = parser->line;
	parser->inner_scope = scope;
	if (statement->keyword != GSD_DATA_AREA_BEG)
		gsd_read_setting(parser, scope, statement);
}

static void open_block(struct gsd_parser *parser, const struct gsd_statement *statement)
{
	struct gsd *gsd = parser->gsd;
	struct gsd_module *module = parser->module;
	struct arena *arena = parser->arena;

	close_inner(parser, false);
	if (statement->info->block != GSD_IN_DIAG_AREA)
		close_diag_type(parser, false);
	if (statement->info->block > GSD_IN_DIAG_TYPE) {
		parser->inner = statement->keyword;
		parser->inner_line = parser->line;
	}
	switch (statement->keyword) {
	case GSD_MODULE:
		close_unended_module(parser, false);
		gsd_open_module(parser, statement);
		break;
	case GSD_PARAMETER:
		gsd_open_parameter(parser, statement);
		break;
	case GSD_PRM_TEXT:
		gsd_open_text_list(parser, statement);
		break;
	case GSD_UNIT_DIAG_TYPE:
		open_diag_type(parser, statement);
		break;
	case GSD_UNIT_DIAG_AREA:
	case GSD_X_UNIT_DIAG_AREA:
		gsd_open_diag_area(parser, statement);
		break;
	case GSD_PHYSICAL_INTERFACE:
		open_scope(parser, ARENA_APPEND(arena, gsd->interfaces, gsd->interface_count),
			   statement);
		break;
	case GSD_JOKERBLOCK_TYPE:
		open_scope(parser, ARENA_APPEND(arena, gsd->jokerblocks, gsd->jokerblock_count),
			   statement);
		break;
	case GSD_DATA_AREA_BEG:
		if (!module)
			gsd_report(parser, GSD_RULE_MISPLACED, "a data area belongs into a module");
		open_scope(parser,
			   module ? ARENA_APPEND(arena, module->data_areas, module->data_area_count)
				  : arena_alloc(arena, sizeof(struct gsd_scope)),
			   statement);
		break;
	default:
		break;
	}
}

static struct gsd_scope *scope_for(struct gsd_parser *parser, const struct gsd_statement *statement)
{
	enum gsd_block block = statement->info->block;

	if (block > GSD_IN_DIAG_TYPE)
		return parser->inner_scope;
	if (parser->module && block == GSD_IN_STATION)
		gsd_report(parser, GSD_RULE_MISPLACED, "%s belongs outside the modules",
			   statement->name);
	return parser->module && block != GSD_IN_STATION ? &parser->module->scope
							 : &parser->gsd->station;
}

static void read_member(struct gsd_parser *parser, const struct gsd_statement *statement)
{
	switch (statement->info->type) {
	case GSD_TYPE_CONST:
	case GSD_TYPE_REF:
		gsd_read_prm_entry(parser, statement);
		break;
	case GSD_TYPE_DATA_TYPE:
		gsd_read_data_type(parser, statement);
		break;
	case GSD_TYPE_CHOICE:
		gsd_read_choice(parser, statement);
		break;
	case GSD_TYPE_SLOT:
		gsd_read_slot(parser, statement);
		break;
	case GSD_TYPE_TEXT:
	case GSD_TYPE_HELP:
		gsd_read_diag_text(parser, statement);
		break;
	default:
		gsd_read_setting(parser, scope_for(parser, statement), statement);
	}
}

static void read_statement(struct gsd_parser *parser, const struct gsd_statement *statement)
{
	const struct gsd_keyword_info *info = statement->info;

	if (!parser->first_use[statement->keyword])
		parser->first_use[statement->keyword] = parser->line;
	if (info->type == GSD_TYPE_OPEN) {
		open_block(parser, statement);
	} else if (info->type == GSD_TYPE_END) {
		end_block(parser, statement);
	} else if (!is_open(parser, info->block)) {
		gsd_report(parser, GSD_RULE_MISPLACED,
			   "%s stands outside its block and has no effect", statement->name);
		gsd_keep_vendor_keyword(parser, statement);
	} else {
		/* A keyword of an outer block shows that the inner one lacks its end. */
		if (info->block <= GSD_IN_DIAG_TYPE && statement->keyword != GSD_INFO_TEXT)
			close_inner(parser, false);
		read_member(parser, statement);
	}
}

static void read_line(struct gsd_parser *parser, const struct gsd_dictionary *dictionary,
		      char *text)
{
	struct gsd_open_list list = parser->list;
	struct gsd_statement statement;

	parser->list = (struct gsd_open_list){ 0 };
	if (((*text >= '0' && *text <= '9') || *text == ',') && !strchr(text, '='))
		gsd_read_bare_numbers(parser, text, list);
	else if (!split(parser, dictionary, text, &statement))
		gsd_report(parser, GSD_RULE_SYNTAX, "this is no statement; begin a comment with ;");
	else if (statement.info)
		read_statement(parser, &statement);
	else if (parser->module && strcasecmp(statement.name, "Module_Reference") == 0)
		gsd_read_bare_numbers(parser, statement.value, parser->list);
	else
		gsd_keep_vendor_keyword(parser, &statement);
}

static void check_revisions(const struct gsd_parser *parser)
{
	int64_t revision = gsd_number(&parser->gsd->station, GSD_REVISION_OF_GSD);

	for (enum gsd_keyword keyword = 0; keyword < GSD_KEYWORD_COUNT; keyword++) {
		const struct gsd_keyword_info *info = &gsd_keywords[keyword];

		if (parser->first_use[keyword] && info->revision > revision &&
		    (info->block <= GSD_IN_MODULE || info->type == GSD_TYPE_OPEN))
			gsd_finding(&parser->findings, parser->first_use[keyword],
				    GSD_RULE_REVISION, "%s needs GSD_Revision %u or later",
				    info->name, info->revision);
	}
}

static bool parse(struct gsd_parser *parser, struct text text)
{
	struct arena scratch = { 0 };
	struct gsd_lines lines = { .dictionary = gsd_dictionary_create(&scratch),
				   .findings = &parser->findings };
	bool marked = gsd_lines_start(&lines, text);

	parser->gsd->station.line = lines.number;
	if (!marked)
		gsd_finding(&parser->findings, 1, GSD_RULE_MARKER,
			    "the line #Profibus_DP is missing");
	for (char *line; (line = gsd_lines_next(&lines, &parser->line));)
		read_line(parser, lines.dictionary, line);
	close_inner(parser, false);
	close_diag_type(parser, false);
	close_unended_module(parser, true);
	gsd_resolve(parser);
	gsd_merge_diag_texts(parser);
	check_revisions(parser);
	arena_release(&scratch);
	return marked || parser->first_use[GSD_IDENT_NUMBER];
}

struct gsd *gsd_read_text(struct text text, const char *path, struct messages *findings,
			  struct gsd_failure *failure)
{
	struct gsd *gsd = must_alloc(sizeof(*gsd));
	struct gsd_parser *parser = must_alloc(sizeof(*parser));

	gsd->path = arena_strdup(&gsd->arena, path);
	parser->gsd = gsd;
	parser->arena = &gsd->arena;
	parser->findings = (struct gsd_findings){ findings, gsd->path };
	parser->diag_type = GSD_DIAG_UNTYPED;
	parser->inner = GSD_UNKNOWN;
	parser->parameters = must_alloc(GSD_REFERENCE_COUNT * sizeof(*parser->parameters));
	parser->text_lists = must_alloc(GSD_REFERENCE_COUNT * sizeof(*parser->text_lists));

	const char *remedy = gsd_other_format(text.bytes);

	if (remedy || !parse(parser, text)) {
		*failure = (struct gsd_failure){ "this is no GSD file: it has no #Profibus_DP line",
						 remedy ? remedy
							: "use the device's PROFIBUS file, whose "
							  "name ends in .gsd, .gse or the like" };
		gsd_destroy(gsd);
		gsd = NULL;
	}
	free(parser->parameters);
	free(parser->text_lists);
	free(parser);
	return gsd;
}

struct gsd *gsd_read_file(const char *path, struct messages *findings, struct gsd_failure *failure)
{
	struct text text;

	if (gsd_file_is_gsdml(path)) {
		*failure = (struct gsd_failure){
			"this is a GSDML file, which describes a PROFINET device",
			"the PROFIBUS GSD file is needed: ask the vendor for the .gsd or .gse file"
		};
		return NULL;
	}

	int error = text_file_read(path, GSD_FILE_MAX, &text);

	if (error == -EFBIG)
		*failure = (struct gsd_failure){
			"the file is larger than 16 MiB, the limit for a GSD file",
			"check that it is the right file"
		};
	else if (error)
		*failure = (struct gsd_failure){ strerror(-error),
						 "check the path and its permissions" };
	if (error)
		return NULL;

	struct gsd *gsd = gsd_read_text(text, path, findings, failure);

	free(text.bytes);
	return gsd;
}
