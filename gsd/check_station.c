/* Mandatory keywords, baud rates, and combinations of the station's keywords. */
#include <inttypes.h>

#include "dp/set_prm.h"
#include "gsd/check.h"

/* `keyword` may be other than 0 only where `needs` is. Most are the specification's Table 1. */
static const struct {
	enum gsd_keyword keyword, needs;
} dependencies[] = {
	{ GSD_C1_READ_WRITE_SUPP, GSD_DPV1_SLAVE },
	{ GSD_DPV1_DATA_TYPES, GSD_DPV1_SLAVE },
	{ GSD_CHECK_CFG_MODE, GSD_DPV1_SLAVE },
	{ GSD_C1_MAX_DATA_LEN, GSD_C1_READ_WRITE_SUPP },
	{ GSD_C1_RESPONSE_TIMEOUT, GSD_C1_READ_WRITE_SUPP },
	{ GSD_C1_READ_WRITE_REQUIRED, GSD_C1_READ_WRITE_SUPP },
	{ GSD_DIAGNOSTIC_ALARM_SUPP, GSD_C1_READ_WRITE_SUPP },
	{ GSD_PROCESS_ALARM_SUPP, GSD_C1_READ_WRITE_SUPP },
	{ GSD_PULL_PLUG_ALARM_SUPP, GSD_C1_READ_WRITE_SUPP },
	{ GSD_STATUS_ALARM_SUPP, GSD_C1_READ_WRITE_SUPP },
	{ GSD_UPDATE_ALARM_SUPP, GSD_C1_READ_WRITE_SUPP },
	{ GSD_MANUFACTURER_ALARM_SUPP, GSD_C1_READ_WRITE_SUPP },
	{ GSD_DIAGNOSTIC_ALARM_REQUIRED, GSD_DIAGNOSTIC_ALARM_SUPP },
	{ GSD_PROCESS_ALARM_REQUIRED, GSD_PROCESS_ALARM_SUPP },
	{ GSD_PULL_PLUG_ALARM_REQUIRED, GSD_PULL_PLUG_ALARM_SUPP },
	{ GSD_STATUS_ALARM_REQUIRED, GSD_STATUS_ALARM_SUPP },
	{ GSD_UPDATE_ALARM_REQUIRED, GSD_UPDATE_ALARM_SUPP },
	{ GSD_MANUFACTURER_ALARM_REQUIRED, GSD_MANUFACTURER_ALARM_SUPP },
	{ GSD_C2_MAX_DATA_LEN, GSD_C2_READ_WRITE_SUPP },
	{ GSD_C2_RESPONSE_TIMEOUT, GSD_C2_READ_WRITE_SUPP },
	{ GSD_C2_READ_WRITE_REQUIRED, GSD_C2_READ_WRITE_SUPP },
	{ GSD_C2_MAX_COUNT_CHANNELS, GSD_C2_READ_WRITE_SUPP },
	{ GSD_MAX_INITIATE_PDU_LENGTH, GSD_C2_READ_WRITE_SUPP },
	{ GSD_FAIL_SAFE_REQUIRED, GSD_FAIL_SAFE },
	{ GSD_SUBSCRIBER_SUPP, GSD_DPV1_SLAVE },
	{ GSD_SUBSCRIBER_SUPP, GSD_DXB_MAX_LINK_COUNT },
	{ GSD_SUBSCRIBER_SUPP, GSD_DXB_MAX_DATA_LENGTH },
	{ GSD_PRM_BLOCK_STRUCTURE_SUPP, GSD_DPV1_SLAVE },
	{ GSD_PRM_BLOCK_STRUCTURE_REQ, GSD_PRM_BLOCK_STRUCTURE_SUPP },
	{ GSD_X_PRM_SAP_SUPP, GSD_DPV1_SLAVE },
	{ GSD_X_PRM_SAP_SUPP, GSD_X_PRM_BLOCK_STRUCTURE_SUPP },
	{ GSD_X_PRM_BLOCK_STRUCTURE_SUPP, GSD_DPV1_SLAVE },
	{ GSD_X_MAX_USER_PRM_DATA_LEN, GSD_X_PRM_SAP_SUPP },
	{ GSD_X_MODULE_PRM_DATA_LEN, GSD_X_PRM_SAP_SUPP },
	{ GSD_ISOCHRON_MODE_REQUIRED, GSD_ISOCHRON_MODE_SUPP },
	{ GSD_TBASE_DP, GSD_ISOCHRON_MODE_SUPP },
	{ GSD_TBASE_IO, GSD_ISOCHRON_MODE_SUPP },
	{ GSD_SLAVE_REDUNDANCY_SUPP, GSD_PRM_CMD_SUPP },
	{ GSD_PRM_CMD_REQ, GSD_PRM_CMD_SUPP },
	{ GSD_X_MASTER_PRM_SAP_SUPP, GSD_DPV1_MASTER },
};

/* Values inside a keyword's range that are not allowed all the same. */
static const struct {
	enum gsd_keyword keyword;
	struct gsd_range gap;
} reserved_values[] = {
	{ GSD_PROTOCOL_IDENT, { 1, 15 } },	    { GSD_C2_MAX_DATA_LEN, { 1, 47 } },
	{ GSD_MAX_INITIATE_PDU_LENGTH, { 1, 51 } }, { GSD_ALARM_SEQUENCE_MODE_COUNT, { 1, 1 } },
	{ GSD_SLAVE_REDUNDANCY_SUPP, { 2, 7 } },
};

static void report_missing(const struct gsd_scope *scope, enum gsd_keyword keyword, const char *why,
			   const struct gsd_findings *findings)
{
	if (!gsd_find(scope, keyword))
		gsd_finding(findings, scope->line, GSD_RULE_MANDATORY, "%s is missing; %s",
			    gsd_keywords[keyword].name, why);
}

void gsd_check_mandatory(const struct gsd *gsd, const struct gsd_scope *scope, enum gsd_block block,
			 const struct gsd_findings *findings)
{
	int64_t revision = gsd_number(&gsd->station, GSD_REVISION_OF_GSD);

	for (enum gsd_keyword keyword = 0; keyword < GSD_KEYWORD_COUNT; keyword++) {
		const struct gsd_keyword_info *info = &gsd_keywords[keyword];
		bool applies = info->section == GSD_SECTION_GENERAL ||
			       (info->section == GSD_SECTION_MASTER) == gsd_is_master(gsd);

		if (info->required_by == GSD_NEVER || !applies ||
		    (info->block == GSD_IN_BOTH ? GSD_IN_STATION : info->block) != block)
			continue;
		if (info->required_by == GSD_ALWAYS) {
			if (info->revision <= revision || block != GSD_IN_STATION)
				report_missing(scope, keyword, "it is mandatory", findings);
		} else if (gsd_number(scope, info->required_by) && !gsd_find(scope, keyword)) {
			gsd_finding(findings, gsd_find(scope, info->required_by)->line,
				    GSD_RULE_MANDATORY, "%s is missing; %s = 1 makes it mandatory",
				    info->name, gsd_keywords[info->required_by].name);
		}
	}
}

static void check_dependencies(const struct gsd *gsd, const struct gsd_scope *scope,
			       const struct gsd_findings *findings)
{
	FOR_EACH(rule, dependencies, ARRAY_SIZE(dependencies)) {
		const struct gsd_setting *setting = gsd_find(scope, rule->keyword);

		if (setting && setting->number && !gsd_number(scope, rule->needs) &&
		    !gsd_number(&gsd->station, rule->needs))
			gsd_finding(findings, setting->line, GSD_RULE_COMBINATION,
				    "%s = %" PRId64 " is invalid while %s is 0",
				    gsd_keywords[rule->keyword].name, setting->number,
				    gsd_keywords[rule->needs].name);
	}
}

static void check_values(const struct gsd *gsd, const struct gsd_findings *findings)
{
	static const enum gsd_keyword bases[] = { GSD_TBASE_DP, GSD_TBASE_IO };
	static const enum gsd_keyword timeouts[][2] = {
		{ GSD_C1_RESPONSE_TIMEOUT, GSD_C1_READ_WRITE_SUPP },
		{ GSD_C2_RESPONSE_TIMEOUT, GSD_C2_READ_WRITE_SUPP },
	};
	const struct gsd_setting *setting;

	FOR_EACH(rule, reserved_values, ARRAY_SIZE(reserved_values))
		if ((setting = gsd_find(&gsd->station, rule->keyword)) &&
		    setting->number >= rule->gap.min && setting->number <= rule->gap.max)
			gsd_finding(findings, setting->line, GSD_RULE_RANGE,
				    "%s cannot be %" PRId64, gsd_keywords[rule->keyword].name,
				    setting->number);
	FOR_EACH(base, bases, ARRAY_SIZE(bases))
		if ((setting = gsd_find(&gsd->station, *base)) &&
		    (setting->number % 375 || __builtin_popcountll(setting->number / 375) > 1))
			gsd_finding(findings, setting->line, GSD_RULE_RANGE,
				    "%s is one of 375, 750, 1500, 3000, 6000 and 12000",
				    gsd_keywords[*base].name);
	for (size_t i = 0; i < ARRAY_SIZE(timeouts); i++)
		if ((setting = gsd_find(&gsd->station, timeouts[i][0])) && !setting->number &&
		    gsd_number(&gsd->station, timeouts[i][1]))
			gsd_finding(findings, setting->line, GSD_RULE_RANGE, "%s is at least 1",
				    gsd_keywords[timeouts[i][0]].name);
}

static void check_rate(const struct gsd *gsd, unsigned int rate,
		       const struct gsd_findings *findings)
{
	static const enum gsd_keyword needed[] = { GSD_MAX_TSDR, GSD_TRDY, GSD_TQUI, GSD_TSET,
						   GSD_TSDI };
	const struct gsd_setting *supported = gsd_find_at(&gsd->station, GSD_RATE_SUPP, rate);
	struct arena arena = { 0 };

	FOR_EACH(keyword, needed, gsd_is_master(gsd) ? ARRAY_SIZE(needed) : 1) {
		const struct gsd_setting *setting = gsd_find_at(&gsd->station, *keyword, rate);
		const char *name = gsd_keyword_name(&arena, *keyword, rate);

		if (supported && supported->number && !setting)
			gsd_finding(findings, supported->line, GSD_RULE_BAUD_RATE,
				    "%s_supp = 1 needs %s", gsd_rate_names[rate], name);
		else if (setting && !(supported && supported->number))
			gsd_finding(findings, setting->line, GSD_RULE_UNUSED,
				    "%s is given, but the rate is not supported", name);
	}
	arena_release(&arena);
}

static void check_rates(const struct gsd *gsd, const struct gsd_findings *findings)
{
	bool any = false;

	for (unsigned int rate = 0; rate < GSD_RATE_COUNT; rate++) {
		any |= gsd_number_at(&gsd->station, GSD_RATE_SUPP, rate) != 0;
		check_rate(gsd, rate, findings);
		FOR_EACH(interface, gsd->interfaces, gsd->interface_count)
			if (!gsd_find_at(interface, GSD_TRANSMISSION_DELAY, rate) !=
			    !gsd_find_at(interface, GSD_REACTION_DELAY, rate))
				gsd_finding(findings, interface->line, GSD_RULE_BAUD_RATE,
					    "the rate %s needs both Transmission_Delay and "
					    "Reaction_Delay",
					    gsd_rate_names[rate]);
	}
	if (!any)
		gsd_finding(findings, gsd->station.line, GSD_RULE_BAUD_RATE,
			    "no baud rate is supported; add one, such as 19.2_supp = 1");
}

static void check_lengths(const struct gsd *gsd, const struct gsd_findings *findings)
{
	const struct gsd_scope *station = &gsd->station;
	const struct gsd_setting *sum = gsd_find(station, GSD_MAX_DATA_LEN);
	const struct gsd_setting *most = gsd_find(station, GSD_MAX_USER_PRM_DATA_LEN);
	const struct gsd_setting *plain = gsd_find(station, GSD_USER_PRM_DATA);
	const struct gsd_prm_area *area = &gsd->prm[GSD_PRM_USER];
	uint64_t in = gsd_number(station, GSD_MAX_INPUT_LEN),
		 out = gsd_number(station, GSD_MAX_OUTPUT_LEN);

	if (sum && in + out &&
	    ((uint64_t)sum->number < max_u64(in, out) || (uint64_t)sum->number > in + out))
		gsd_finding(findings, sum->line, GSD_RULE_LIMIT,
			    "Max_Data_Len must lie between %" PRIu64 " and %" PRIu64
			    ", the larger and the sum of Max_Input_Len and Max_Output_Len",
			    max_u64(in, out), in + out);
	if (most && area->length > (size_t)most->number)
		gsd_finding(findings, most->line, GSD_RULE_PRM_LENGTH,
			    "the station's own parameters have %zu bytes, more than "
			    "Max_User_Prm_Data_Len",
			    area->length);
	if (plain && area->count && area->entries[0].line != plain->line)
		gsd_finding(findings, plain->line, GSD_RULE_UNUSED,
			    "User_Prm_Data is not used, since the station has Ext_User_Prm_Data "
			    "entries");
	else if (plain && (most || gsd->parameter_count))
		gsd_finding(findings, plain->line, GSD_RULE_PRM_LAYOUT,
			    "some tools ignore User_Prm_Data beside extended keywords; use "
			    "Ext_User_Prm_Data_Const(0)");
	if (gsd_number(station, GSD_DPV1_SLAVE) && area->length < DP_DPV1_STATUS_SIZE)
		gsd_finding(findings, gsd_find(station, GSD_DPV1_SLAVE)->line, GSD_RULE_PRM_LAYOUT,
			    "a DP-V1 slave's user parameters begin with three status bytes, but "
			    "there are %zu",
			    area->length);
}

static void check_slave(const struct gsd *gsd, const struct gsd_findings *findings)
{
	const struct gsd_scope *station = &gsd->station;
	int64_t revision = gsd_number(station, GSD_REVISION_OF_GSD);
	bool alarms = false;

	for (enum gsd_keyword kind = GSD_DIAGNOSTIC_ALARM_SUPP; kind <= GSD_MANUFACTURER_ALARM_SUPP;
	     kind++)
		alarms |= gsd_number(station, kind) != 0;
	if (revision >= 4 && alarms)
		report_missing(station, GSD_ALARM_TYPE_MODE_SUPP, "a slave with alarms needs it",
			       findings);
	if (revision >= 5)
		report_missing(station, GSD_MAX_USER_PRM_DATA_LEN,
			       "it is mandatory from GSD_Revision 5 on", findings);
	if (!gsd->module_count)
		gsd_finding(findings, station->line, GSD_RULE_MANDATORY,
			    "Module is missing; a slave needs at least one");
	if (gsd_number(station, GSD_JOKERBLOCK_SUPP) && !gsd->jokerblock_count)
		gsd_finding(findings, gsd_find(station, GSD_JOKERBLOCK_SUPP)->line,
			    GSD_RULE_MANDATORY,
			    "Jokerblock_Type is missing; Jokerblock_supp = 1 makes it mandatory");
	FOR_EACH(block, gsd->jokerblocks, gsd->jokerblock_count) {
		gsd_check_mandatory(gsd, block, GSD_IN_JOKERBLOCK, findings);
		if (gsd_number(block, GSD_JOKERBLOCK_LOCATION) &&
		    !gsd_number(station, GSD_X_PRM_SAP_SUPP))
			gsd_finding(findings, block->line, GSD_RULE_COMBINATION,
				    "a Jokerblock_Location other than 0 needs X_Prm_SAP_supp = 1");
	}

	const struct gsd_setting *location = gsd_find(station, GSD_DXB_TABLE_LOCATION);

	if (location && (location->number == 1 || location->number == 2) &&
	    !gsd_number(station, GSD_X_PRM_SAP_SUPP))
		gsd_finding(findings, location->line, GSD_RULE_COMBINATION,
			    "this location of the subscriber table needs X_Prm_SAP_supp = 1");
	check_lengths(gsd, findings);
}

/* The last setting of each keyword, so that a rule costs the same however long the file is. */
static struct gsd_scope condense(struct arena *arena, const struct gsd_scope *scope)
{
	struct gsd_scope condensed = { .line = scope->line };

	for (size_t i = scope->count; i--;) {
		const struct gsd_setting *setting = &scope->settings[i];

		if (setting->keyword != GSD_UNKNOWN && setting->index < GSD_RATE_COUNT &&
		    !gsd_find_at(&condensed, setting->keyword, setting->index))
			*ARENA_APPEND(arena, condensed.settings, condensed.count) = *setting;
	}
	return condensed;
}

void gsd_check(const struct gsd *gsd, struct messages *list)
{
	const struct gsd_findings findings = { list, gsd->path };
	struct arena arena = { 0 };
	struct gsd view = *gsd;

	view.station = condense(&arena, &gsd->station);
	gsd_check_mandatory(&view, &view.station, GSD_IN_STATION, &findings);
	check_dependencies(&view, &view.station, &findings);
	FOR_EACH(module, gsd->modules, gsd->module_count)
		check_dependencies(&view, &module->scope, &findings);
	check_values(&view, &findings);
	check_rates(&view, &findings);
	if (!gsd_is_master(&view))
		check_slave(&view, &findings);
	gsd_check_modules(&view, &findings);
	arena_release(&arena);
}
