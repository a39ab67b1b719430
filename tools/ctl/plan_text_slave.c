/* One slave's telegrams, each byte with its meaning. */
#include <inttypes.h>

#include "base/hex.h"
#include "base/text.h"
#include "dp/dpv1.h"
#include "tools/ctl/plan_views.h"
#include "tools/ctl/table.h"

enum {
	BYTES_PER_ROW = 12
};

struct flag_name {
	unsigned int bit;
	const char *name;
};

/* Long runs of bytes go on in further rows. */
static void add_bytes(struct table *table, const char *label, const uint8_t *bytes, size_t count,
		      const char *meaning)
{
	size_t at = 0;

	do {
		table_cell(table, "%s", at ? "" : label);
		table_cell(table, "%s",
			   count ? hex_format(&table->arena, bytes + at,
					      min_u64(count - at, BYTES_PER_ROW))
				 : "");
		table_cell(table, "%s", at ? "" : meaning);
	} while ((at += BYTES_PER_ROW) < count);
}

static const char *name_flags(struct arena *arena, unsigned int bits, const struct flag_name *names,
			      size_t count)
{
	const char *list = NULL;

	FOR_EACH(flag, names, count)
		if (bits & flag->bit)
			arena_join(arena, &list, "%s", flag->name);
	return list ? list : "none";
}

static void add_header(struct table *table, const struct plan_slave *slave, struct arena *arena)
{
	static const struct flag_name requests[] = { { DP_PRM_LOCK_REQ, "lock" },
						     { DP_PRM_SYNC_REQ, "sync" },
						     { DP_PRM_FREEZE_REQ, "freeze" },
						     { DP_PRM_WD_ON, "watchdog on" } };
	static const struct flag_name groups[] = { { 1, "1" },	{ 2, "2" },  { 4, "3" },
						   { 8, "4" },	{ 16, "5" }, { 32, "6" },
						   { 64, "7" }, { 128, "8" } };
	const uint8_t *prm = slave->settings->set_prm.bytes;
	const char *watchdog = "watchdog off";

	if (slave->watchdog_on)
		watchdog = arena_printf(arena, "watchdog %u x %u x %u ms = %u ms, %s",
					prm[DP_PRM_WD_FACTOR_1], prm[DP_PRM_WD_FACTOR_2],
					slave->watchdog.base_ms, plan_watchdog_ms(slave),
					slave->watchdog_given ? "from the YAML"
							      : "two worst-case cycles or 100 ms");
	add_bytes(table, "Set_Prm", prm, 1,
		  name_flags(arena, prm[DP_PRM_STATUS], requests, ARRAY_SIZE(requests)));
	add_bytes(table, "", prm + DP_PRM_WD_FACTOR_1, 2, watchdog);
	add_bytes(table, "", prm + DP_PRM_MIN_TSDR, 1,
		  arena_printf(arena, "min Tsdr %u", prm[DP_PRM_MIN_TSDR]));
	add_bytes(table, "", prm + DP_PRM_IDENT_HIGH, 2, "ident number");
	add_bytes(table, "", prm + DP_PRM_GROUPS, 1,
		  arena_printf(arena, "groups: %s",
			       name_flags(arena, prm[DP_PRM_GROUPS], groups, ARRAY_SIZE(groups))));
}

static void add_dpv1_status(struct table *table, const uint8_t *status, struct arena *arena)
{
	static const struct flag_name names[] = {
		{ DP_DPV1_ENABLE, "enabled" },
		{ DP_DPV1_FAIL_SAFE, "fail-safe" },
		{ DP_DPV1_PUBLISHER, "publisher" },
		{ DP_DPV1_WD_BASE_1MS, "1 ms watchdog base" },
		{ DP_DPV1_DIAGNOSTIC_ALARM << 8, "diagnostic alarms" },
		{ DP_DPV1_PROCESS_ALARM << 8, "process alarms" },
		{ DP_DPV1_PULL_PLUG_ALARM << 8, "pull-plug alarms" },
		{ DP_DPV1_STATUS_ALARM << 8, "status alarms" },
		{ DP_DPV1_UPDATE_ALARM << 8, "update alarms" },
		{ DP_DPV1_MANUFACTURER_ALARM << 8, "manufacturer alarms" },
		{ DP_DPV1_ALARM_MODE << 16, "sequence mode" },
		{ DP_DPV1_CHECK_CFG_MODE << 8, "relaxed Chk_Cfg" },
		{ DP_DPV1_PRM_STRUCTURE << 16, "block structure" },
		{ DP_DPV1_ISOM_REQ << 16, "isochronous" },
	};

	add_bytes(table, "", status, DP_DPV1_STATUS_SIZE,
		  arena_printf(arena, "DP-V1: %s",
			       name_flags(arena, status[0] | status[1] << 8 | status[2] << 16,
					  names, ARRAY_SIZE(names))));
}

static void add_fields(struct table *table, const struct plan_slave *slave,
		       const struct gsd_placed_module *placed, bool extended, struct arena *arena)
{
	FOR_EACH(field, slave->layout.fields, slave->layout.field_count) {
		const struct gsd_parameter *parameter = field->entry->parameter;

		if (field->placed != placed || (field->kind == GSD_PRM_EXTENDED) != extended ||
		    (!parameter->visible && !field->assigned))
			continue;

		int64_t value = plan_field_value(slave, field);
		const char *text = gsd_parameter_text(parameter, value);

		add_bytes(table, "", NULL, 0,
			  arena_printf(arena, "%c %s = %s", field->assigned ? '*' : ' ',
				       text_trim(arena, parameter->name),
				       text ? arena_printf(arena, "%s (%" PRId64 ")",
							   text_trim(arena, text), value)
					    : arena_printf(arena, "%" PRId64, value)));
	}
}

static const char *name_slot(const struct gsd_placed_module *placed, struct arena *arena)
{
	static const char *const origins[] = { [GSD_LISTED] = "",
					       [GSD_PRESET_MODULE] = " (preset)",
					       [GSD_SLOT_DEFAULT] = " (the slot's default)",
					       [GSD_ONLY_MODULE] = "" };

	return arena_printf(arena, "slot %u: %s%s", placed->slot,
			    text_trim(arena, placed->pick.module->name), origins[placed->origin]);
}

static void add_additions(struct table *table, const struct plan_addition *added)
{
	for (size_t at = 0; at < added->length;) {
		const uint8_t *block = added->bytes + at;
		size_t length = min_u64(block[DP_BLOCK_LENGTH], added->length - at);

		add_bytes(table, "", block, length,
			  block[DP_BLOCK_TYPE] == DP_BLOCK_LINKS	? "link table"
			  : block[DP_BLOCK_TYPE] == DP_BLOCK_SUBSCRIBER ? "subscriber table"
			  : block[DP_BLOCK_TYPE] == DP_BLOCK_ISOCHRONOUS
				  ? "isochronous mode"
				  : "a Jokerblock, which holds the rest");
		at += length;
	}
}

/* Part of a telegram's own bytes, with the master's blocks if they come before its end. */
static void add_part(struct table *table, const struct plan_slave *slave,
		     enum plan_telegram telegram, struct gsd_span span, const char *meaning)
{
	const struct plan_addition *added = &slave->added[telegram];
	const uint8_t *bytes = telegram == PLAN_SET_PRM ? slave->user_prm.bytes
							: slave->ext_prm.bytes;
	size_t end = span.offset + span.length;
	size_t split = added->length && added->offset >= span.offset ? min_u64(added->offset, end)
								     : end;

	if (split > span.offset)
		add_bytes(table, "", bytes + span.offset, split - span.offset, meaning);
	if (split == end)
		return;
	add_additions(table, added);
	add_bytes(table, "", bytes + split, end - split, meaning);
}

static void add_parameters(struct table *table, const struct plan_slave *slave,
			   enum plan_telegram telegram, struct arena *arena)
{
	bool extended = telegram == PLAN_EXT_PRM, raw = !slave->gsd || plan_is_raw(slave, telegram);
	size_t at = slave->has_dpv1_status && !extended ? DP_DPV1_STATUS_SIZE : 0;
	size_t total = extended ? slave->ext_prm.length : slave->user_prm.length;
	size_t own = raw ? total
			 : slave->gsd->prm[extended ? GSD_PRM_EXTENDED : GSD_PRM_USER].length;

	if (own > at)
		add_part(table, slave, telegram, (struct gsd_span){ at, own - at },
			 raw ? "as given in the YAML" : "the station's parameters");
	if (!raw)
		add_fields(table, slave, NULL, extended, arena);
	FOR_EACH(placed, slave->layout.modules, raw ? 0 : slave->layout.module_count) {
		add_part(table, slave, telegram, extended ? placed->extended_prm : placed->user_prm,
			 name_slot(placed, arena));
		add_fields(table, slave, placed, extended, arena);
	}
	if (slave->added[telegram].offset == total)
		add_additions(table, &slave->added[telegram]);
}

static void add_extensions(struct table *table, const struct plan_slave *slave, struct arena *arena)
{
	const struct dp_dpv1_settings *dpv1 = &slave->settings->dpv1;
	const struct plan_isochronous *times = &slave->isochronous;

	FOR_EACH(record, dpv1->records, dpv1->record_count)
		add_bytes(table, record == dpv1->records ? "Records" : "",
			  record->bytes + DP_DPV1_HEADER_SIZE, record->length - DP_DPV1_HEADER_SIZE,
			  arena_printf(arena, "slot %u, index %u", record->bytes[1],
				       record->bytes[2]));
	FOR_EACH(link, slave->links, slave->link_count)
		add_bytes(table, link == slave->links ? "Links" : "", NULL, 0,
			  arena_printf(arena, "inputs %u-%u of %s%s", link->input,
				       link->input + link->length - 1, link->publisher->name,
				       link->slot == GSD_NO_SLOT
					       ? ""
					       : arena_printf(arena, " to slot %d, output %u",
							      link->slot, link->output)));
	if (!times->jitter_ns)
		return;
	add_bytes(table, "Clock", NULL, 0,
		  arena_printf(arena, "inputs are taken %s before it, and outputs set %s after",
			       text_duration(arena, times->ti_ns),
			       text_duration(arena, times->to_ns)));
	add_bytes(table, "", NULL, 0,
		  arena_printf(arena,
			       "it needs a jitter within %s, which a serial port rarely meets",
			       text_duration(arena, times->jitter_ns)));
}

static const char *describe_data(const struct gsd_span data[DP_DIRECTIONS], struct arena *arena)
{
	const char *list = NULL;

	for (enum dp_direction way = 0; way < DP_DIRECTIONS; way++) {
		if (data[way].length == 1)
			arena_join(arena, &list, "%s %zu", dp_direction_name(way),
				   data[way].offset);
		else if (data[way].length)
			arena_join(arena, &list, "%ss %zu-%zu", dp_direction_name(way),
				   data[way].offset, data[way].offset + data[way].length - 1);
	}
	return list ? list : "no data";
}

static void add_cfg(struct table *table, const struct plan_slave *slave, struct arena *arena)
{
	const struct dp_bytes *cfg = &slave->settings->chk_cfg;
	struct dp_identifier identifier;
	unsigned int slot = 1;

	FOR_EACH(placed, slave->layout.modules, slave->raw_cfg ? 0 : slave->layout.module_count)
		add_bytes(table, placed->cfg.offset ? "" : "Chk_Cfg",
			  cfg->bytes + placed->cfg.offset, placed->cfg.length,
			  arena_printf(arena, "%s; %s", name_slot(placed, arena),
				       describe_data(placed->data, arena)));
	for (size_t at = 0;
	     slave->raw_cfg && dp_identifier_parse(cfg->bytes + at, cfg->length - at, &identifier);
	     at += identifier.size, slot++) {
		struct gsd_span data[DP_DIRECTIONS];

		plan_slot_data(slave, slot, DP_INPUT, &data[DP_INPUT]);
		plan_slot_data(slave, slot, DP_OUTPUT, &data[DP_OUTPUT]);
		add_bytes(table, at ? "" : "Chk_Cfg", cfg->bytes + at, identifier.size,
			  arena_printf(arena, "slot %u: %s", slot, describe_data(data, arena)));
	}
}

static void add_tags(struct table *table, const struct plan_slave *slave, struct arena *arena)
{
	FOR_EACH(tag, slave->tags, slave->tag_count) {
		const char *text = NULL;

		arena_join(arena, &text, "%s %u", dp_direction_name(tag->direction), tag->byte);
		if (tag->bit == TAG_NO_BIT)
			arena_join(arena, &text, "%s", dp_data_type_name(tag->type));
		else
			arena_join(arena, &text, "bit %d", tag->bit);
		if (tag->scale != 1)
			arena_join(arena, &text, "x %.10g", tag->scale);
		if (tag->offset != 0)
			arena_join(arena, &text, "%+.10g", tag->offset);
		if (tag->unit || tag->description)
			arena_join(arena, &text, "%s", tag->unit ? tag->unit : tag->description);
		table_cell(table, "%s", tag == slave->tags ? "Tags" : "");
		table_cell(table, "%s", tag->name);
		table_cell(table, "%s", text);
	}
}

void plan_print_slave(const struct plan_slave *slave, struct arena *arena)
{
	const struct dp_slave_settings *settings = slave->settings;
	struct table table = { .alignment = "lll", .indent = 2 };
	const char *model = slave->gsd
				    ? arena_printf(arena, "%s (%s)",
						   text_trim(arena, gsd_text(&slave->gsd->station,
									     GSD_MODEL_NAME)),
						   gsd_name(slave->gsd))
				    : "no GSD";

	putchar('\n');
	print_line(stdout, "Slave %s at address %u: %s, %u byte%s in, %u out%s", slave->name,
		   settings->address, model, settings->data_bytes[DP_INPUT],
		   plural(settings->data_bytes[DP_INPUT]), settings->data_bytes[DP_OUTPUT],
		   settings->enabled ? "" : ", disabled");
	add_header(&table, slave, arena);
	if (slave->has_dpv1_status)
		add_dpv1_status(&table, slave->user_prm.bytes, arena);
	add_parameters(&table, slave, PLAN_SET_PRM, arena);
	if (settings->ext_prm.length)
		add_bytes(&table, "Ext_Prm", NULL, 0, "through SAP 53");
	add_parameters(&table, slave, PLAN_EXT_PRM, arena);
	add_cfg(&table, slave, arena);
	add_extensions(&table, slave, arena);
	add_tags(&table, slave, arena);
	table_print(&table);
}
