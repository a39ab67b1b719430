/* The rules for modules, slots, data areas, parameters and text lists. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "dp/data_types.h"
#include "dp/set_prm.h"
#include "gsd/check.h"
#include "gsd/safety.h"
#include "gsd/slots.h"

/* Something that must be unique, by its text or else by its number. */
struct key {
	const char *text;
	int64_t number;
	unsigned int line;
	unsigned int earlier_line; /* of an equal one */
};

struct checker {
	const struct gsd *gsd;
	const struct gsd_findings *findings;
	struct arena arena;
	bool used[GSD_REFERENCE_COUNT]; /* parameters */
	unsigned int module_lines[GSD_REFERENCE_COUNT];
};

static int compare_values(const struct key *a, const struct key *b)
{
	return a->text ? strcmp(a->text, b->text)
		       : (a->number > b->number) - (a->number < b->number);
}

static int compare_keys(const void *left, const void *right)
{
	const struct key *a = left, *b = right;
	int order = compare_values(a, b);

	return order ? order : (int)(a->line - b->line);
}

static void mark_repeats(struct key *keys, size_t count)
{
	if (count)
		qsort(keys, count, sizeof(*keys), compare_keys);
	for (size_t i = 1; i < count; i++)
		if (compare_values(&keys[i - 1], &keys[i]) == 0)
			keys[i].earlier_line = keys[i - 1].line;
}

static void check_text_list(struct checker *checker, const struct gsd_text_list *list)
{
	struct key *values = must_alloc(2 * list->count * sizeof(*values));
	struct key *texts = values + list->count;

	for (size_t i = 0; i < list->count; i++) {
		values[i] = (struct key){ .number = list->choices[i].value,
					  .line = list->choices[i].line };
		texts[i] = (struct key){ list->choices[i].text, .line = list->choices[i].line };
	}
	mark_repeats(values, list->count);
	mark_repeats(texts, list->count);
	FOR_EACH(key, values, 2 * list->count)
		if (key->earlier_line)
			gsd_finding(checker->findings, key->line, GSD_RULE_AMBIGUOUS_TEXT,
				    "line %u has the same %s", key->earlier_line,
				    key->text ? "text" : "value");
	free(values);
}

static void check_area(struct checker *checker, const struct gsd_prm_area *area, unsigned int line)
{
	uint8_t defined[GSD_PRM_MAX] = { 0 }, referenced[GSD_PRM_MAX] = { 0 };

	FOR_EACH(entry, area->entries, area->count) {
		uint8_t bits[sizeof(uint32_t)] = { 0 };
		bool overlaps = false;

		if (entry->parameter) {
			checker->used[entry->reference] = true;
			gsd_parameter_put(entry->parameter, bits, -1);
		}
		for (size_t i = 0; i < gsd_prm_entry_size(entry); i++) {
			size_t at = entry->offset + i;

			overlaps |= entry->parameter ? referenced[at] & bits[i] : defined[at];
			referenced[at] |= entry->parameter ? bits[i] : 0;
			defined[at] = true;
		}
		if (overlaps)
			gsd_finding(checker->findings, entry->line, GSD_RULE_PRM_LAYOUT,
				    "this entry overwrites an earlier one");
	}

	const uint8_t *gap = memchr(defined, 0, area->length);

	if (gap && !area->doubt)
		gsd_finding(checker->findings, area->count ? area->entries[0].line : line,
			    GSD_RULE_PRM_LAYOUT, "no entry defines parameter byte %td, so it is 0",
			    gap - defined);
}

static void check_data_areas(struct checker *checker, const struct gsd_module *module)
{
	int64_t described[DP_DIRECTIONS] = { 0 };

	FOR_EACH(area, module->data_areas, module->data_area_count) {
		int64_t length = gsd_number(area, GSD_LENGTH), typed = 0;
		bool output = gsd_number(area, GSD_IO_DIRECTION), all_sized = true;

		gsd_check_mandatory(checker->gsd, area, GSD_IN_DATA_AREA, checker->findings);
		FOR_EACH(setting, area->settings, area->count) {
			if (setting->keyword != GSD_DATA_TYPE)
				continue;
			typed += dp_data_type_size(setting->number);
			all_sized &= dp_data_type_size(setting->number) > 0;
		}
		if (all_sized && typed && typed != length)
			gsd_finding(checker->findings, area->line, GSD_RULE_DATA_AREA,
				    "the data types make %" PRId64 " bytes, but Length is %" PRId64,
				    typed, length);
		if (output && gsd_find(area, GSD_DP_MASTER_ALLOWED) &&
		    !gsd_number(area, GSD_DP_MASTER_ALLOWED) &&
		    !gsd_number(area, GSD_PUBLISHER_ALLOWED))
			gsd_finding(checker->findings, area->line, GSD_RULE_DATA_AREA,
				    "an output area needs DP_Master_allowed or Publisher_allowed");
		if (!module->doubt &&
		    gsd_number(area, GSD_RELATED_CFG_IDENTIFIER) > (int64_t)module->cfg.length)
			gsd_finding(
				checker->findings, area->line, GSD_RULE_DATA_AREA,
				"Related_CFG_Identifier points beyond the module's identifiers");
		described[output] += length;
		if (!module->doubt && described[output] > module->sum.bytes[output])
			gsd_finding(checker->findings, area->line, GSD_RULE_DATA_AREA,
				    "the areas describe %" PRId64
				    " %s bytes, but the module has %u",
				    described[output], dp_direction_name(output),
				    module->sum.bytes[output]);
	}
}

static void check_fit(struct checker *checker, const struct gsd_module *module,
		      enum gsd_keyword keyword, size_t needed, size_t protocol_max)
{
	const struct gsd_scope *station = &checker->gsd->station;
	const struct gsd_setting *limit = gsd_find(station, keyword);

	if (limit && needed > (size_t)limit->number &&
	    (keyword == GSD_MAX_USER_PRM_DATA_LEN || gsd_number(station, GSD_MODULAR_STATION)))
		gsd_finding(checker->findings, module->scope.line, GSD_RULE_LIMIT,
			    "this module alone needs %zu bytes, but %s is %" PRId64, needed,
			    gsd_keywords[keyword].name, limit->number);
	else if (needed > protocol_max)
		gsd_finding(checker->findings, module->scope.line, GSD_RULE_LIMIT,
			    "this module alone needs %zu bytes, but %s can be at most %zu", needed,
			    gsd_keywords[keyword].name, protocol_max);
}

static void check_safety(struct checker *checker, const struct gsd_module *module)
{
	const struct gsd_prm_area *area = &module->prm[GSD_PRM_SAFETY];
	const struct gsd_setting *declared = gsd_find(&module->scope, GSD_F_PARAM_DESC_CRC);
	const struct gsd_prm_entry *entry = gsd_safety_entry(area, "F_Par_CRC");
	uint8_t bytes[GSD_PRM_MAX];

	if (!area->count || area->doubt)
		return;
	if (declared && declared->number != gsd_safety_description_crc(area))
		gsd_finding(checker->findings, declared->line, GSD_RULE_SAFETY_CRC,
			    "the F-parameters' description gives F_ParamDescCRC = 0x%04X",
			    gsd_safety_description_crc(area));
	gsd_prm_build(area, NULL, GSD_NO_SLOT, bytes);

	int crc = gsd_safety_parameter_crc(area, bytes);

	if (crc >= 0 && crc != entry->parameter->default_value)
		gsd_finding(checker->findings, entry->line, GSD_RULE_SAFETY_CRC,
			    "the F-parameters' defaults give F_Par_CRC = %d, not %" PRId64, crc,
			    entry->parameter->default_value);
}

static void check_module(struct checker *checker, const struct gsd_module *module)
{
	const struct gsd *gsd = checker->gsd;
	const unsigned int *bytes = module->sum.bytes, line = module->scope.line;
	size_t prm_length = module->prm[GSD_PRM_USER].length + module->prm[GSD_PRM_SAFETY].length;

	if (module->reference < 0 && gsd_number(&gsd->station, GSD_REVISION_OF_GSD) >= 3)
		gsd_finding(checker->findings, line, GSD_RULE_MANDATORY,
			    "the module's reference number is missing; it is mandatory from "
			    "GSD_Revision 3 on");
	if (module->reference >= 0 && checker->module_lines[module->reference])
		gsd_finding(checker->findings, line, GSD_RULE_DUPLICATE_REFERENCE,
			    "the module on line %u has the reference %d too",
			    checker->module_lines[module->reference], module->reference);
	if (module->reference >= 0)
		checker->module_lines[module->reference] = line;
	for (enum gsd_prm_kind kind = 0; kind < GSD_PRM_KINDS; kind++) {
		check_area(checker, &module->prm[kind], line);
		if (module->prm[kind].count &&
		    !gsd_find(&module->scope, gsd_prm_length_keyword(kind)))
			gsd_finding(checker->findings, line, GSD_RULE_PRM_LAYOUT,
				    "the module has parameters; declare their length with %s = %zu",
				    gsd_keywords[gsd_prm_length_keyword(kind)].name,
				    module->prm[kind].length);
	}
	check_fit(checker, module, GSD_MAX_INPUT_LEN, bytes[DP_INPUT], DP_DATA_MAX);
	check_fit(checker, module, GSD_MAX_OUTPUT_LEN, bytes[DP_OUTPUT], DP_DATA_MAX);
	check_fit(checker, module, GSD_MAX_DATA_LEN, bytes[DP_INPUT] + bytes[DP_OUTPUT],
		  2 * DP_DATA_MAX);
	if (prm_length)
		check_fit(checker, module, GSD_MAX_USER_PRM_DATA_LEN,
			  gsd->prm[GSD_PRM_USER].length + prm_length, DP_USER_PRM_MAX);
	check_data_areas(checker, module);
	check_safety(checker, module);
}

static void check_module_names(struct checker *checker)
{
	const struct gsd *gsd = checker->gsd;
	struct key *names = arena_alloc(&checker->arena, gsd->module_count * sizeof(*names));

	for (size_t i = 0; i < gsd->module_count; i++)
		names[i] = (struct key){ gsd->modules[i].name, .line = gsd->modules[i].scope.line };
	mark_repeats(names, gsd->module_count);
	FOR_EACH(name, names, gsd->module_count)
		if (name->earlier_line)
			gsd_finding(checker->findings, name->line, GSD_RULE_DUPLICATE_NAME,
				    "the module on line %u is called \"%s\" too",
				    name->earlier_line, name->text);
}

static bool has_module(const struct checker *checker, int64_t reference)
{
	return reference >= 0 && reference < GSD_REFERENCE_COUNT &&
	       checker->module_lines[reference];
}

static void check_slot(struct checker *checker, const struct gsd_slot *slot)
{
	const struct gsd_findings *findings = checker->findings;

	if (slot == checker->gsd->slots && !gsd_number(&checker->gsd->station, GSD_MODULAR_STATION))
		gsd_finding(findings, slot->line, GSD_RULE_SLOT, "slots need Modular_Station = 1");
	if (slot->doubt)
		return;
	if (!has_module(checker, slot->default_reference))
		gsd_finding(findings, slot->line, GSD_RULE_UNDEFINED_REFERENCE,
			    "no module has the default's reference %" PRId64,
			    slot->default_reference);
	else if (slot->allowed.count && !gsd_ranges_hold(&slot->allowed, slot->default_reference))
		gsd_finding(findings, slot->line, GSD_RULE_SLOT,
			    "the default module is not among the allowed ones");
	FOR_EACH(range, slot->allowed.items, slot->allowed.count)
		if (!has_module(checker, range->min) || !has_module(checker, range->max))
			gsd_finding(findings, slot->line,
				    range->min == range->max ? GSD_RULE_UNDEFINED_REFERENCE
							     : GSD_RULE_UNUSED,
				    "no module has the reference %" PRId64,
				    has_module(checker, range->min) ? range->max : range->min);
}

void gsd_check_modules(const struct gsd *gsd, const struct gsd_findings *findings)
{
	struct checker *checker = must_alloc(sizeof(*checker));

	checker->gsd = gsd;
	checker->findings = findings;
	for (enum gsd_prm_kind kind = 0; kind < GSD_PRM_KINDS; kind++)
		check_area(checker, &gsd->prm[kind], gsd->station.line);
	FOR_EACH(module, gsd->modules, gsd->module_count)
		check_module(checker, module);
	check_module_names(checker);
	FOR_EACH(slot, gsd->slots, gsd->slot_count)
		check_slot(checker, slot);
	FOR_EACH(list, gsd->text_lists, gsd->text_list_count)
		check_text_list(checker, *list);
	FOR_EACH(parameter, gsd->parameters, gsd->parameter_count)
		if (!checker->used[(*parameter)->reference])
			gsd_finding(findings, (*parameter)->scope.line, GSD_RULE_UNUSED,
				    "nothing refers to ExtUserPrmData %u", (*parameter)->reference);
	arena_release(&checker->arena);
	free(checker);
}
