/* The catalogue: a summary, the list of modules, or one module. */
#include <inttypes.h>

#include "base/hex.h"
#include "base/text.h"
#include "gsd/slots.h"
#include "tools/ctl/gsd_views.h"
#include "tools/ctl/table.h"

enum {
	CHOICES_SHOWN_MAX = 256
};

static const struct {
	enum gsd_keyword keyword;
	const char *name;
} features[] = {
	{ GSD_SYNC_MODE_SUPP, "sync" },
	{ GSD_FREEZE_MODE_SUPP, "freeze" },
	{ GSD_FAIL_SAFE, "fail-safe" },
	{ GSD_SET_SLAVE_ADD_SUPP, "address by bus" },
	{ GSD_DPV1_SLAVE, "DP-V1" },
	{ GSD_C1_READ_WRITE_SUPP, "records" },
	{ GSD_ALARM_TYPE_MODE_SUPP, "alarms" },
	{ GSD_IDENT_MAINTENANCE_SUPP, "I&M" },
	{ GSD_PUBLISHER_SUPP, "publisher" },
	{ GSD_SUBSCRIBER_SUPP, "subscriber" },
	{ GSD_ISOCHRON_MODE_SUPP, "isochronous" },
	{ GSD_SLAVE_REDUNDANCY_SUPP, "redundancy" },
}, limits[] = {
	{ GSD_MAX_MODULE, "modules" },
	{ GSD_MAX_INPUT_LEN, "input bytes" },
	{ GSD_MAX_OUTPUT_LEN, "output bytes" },
	{ GSD_MAX_DATA_LEN, "bytes in all" },
	{ GSD_MAX_USER_PRM_DATA_LEN, "parameter bytes" },
};

static void add_fact(struct table *table, const char *name, const char *value)
{
	if (!value || !*value)
		return;
	table_cell(table, "%s", name);
	table_cell(table, "%s", value);
}

static void add_doubt(struct table *table, const struct gsd_doubt *doubt)
{
	if (doubt)
		add_fact(table, "in doubt",
			 arena_printf(&table->arena, "line %u: %s", doubt->line, doubt->text));
}

static void add_bytes(struct table *table, const struct gsd_view *view,
		      const struct gsd_prm_area *areas)
{
	add_fact(table, "parameter bytes", gsd_view_user_prm(view, areas, &table->arena));
	add_fact(table, "extended bytes", gsd_view_extended_prm(view, areas, &table->arena));
	FOR_EACH(area, areas, GSD_PRM_KINDS)
		add_doubt(table, area->doubt);
}

static void print_parameters(const struct gsd_view *view, const struct gsd_prm_area *areas,
			     struct arena *arena)
{
	struct table table = { .alignment = "llll", .indent = 2 };
	const char **names = gsd_entry_names(arena, areas);

	FOR_EACH(area, areas, GSD_PRM_KINDS) {
		FOR_EACH(entry, area->entries, area->count) {
			const struct gsd_parameter *parameter = entry->parameter;
			const char *name = parameter ? *names++ : NULL;

			if (!parameter || (!parameter->visible && !view->verbose))
				continue;

			const char *text = gsd_parameter_text(parameter, parameter->default_value);

			if (!table.count)
				table_heading(&table, "PARAMETER,BYTE,DEFAULT,CHOICES");
			table_cell(&table, "%s%s", name, parameter->visible ? "" : " (hidden)");
			table_cell(&table, "%u %s", entry->offset,
				   gsd_parameter_type_name(arena, parameter));
			table_cell(&table, "%s",
				   text ? text_trim(arena, text)
					: arena_printf(arena, "%" PRId64,
						       parameter->default_value));

			struct arena scratch = { 0 };

			table_cell(&table, "%s",
				   parameter->changeable ? gsd_describe_choices(&scratch, parameter,
										CHOICES_SHOWN_MAX)
							 : "fixed");
			arena_release(&scratch);
		}
	}
	if (table.count)
		putchar('\n');
	table_print(&table);
}

static const char *describe_kind(const struct gsd *gsd, struct arena *arena)
{
	const struct gsd_scope *station = &gsd->station;
	const char *list = NULL;

	if (gsd_is_master(gsd))
		return "master";
	if (!gsd_number(station, GSD_MODULAR_STATION))
		return gsd->module_count > 1 ? "compact slave; its modules are alternatives"
					     : "compact slave";
	FOR_EACH(limit, limits, ARRAY_SIZE(limits))
		if (gsd_find(station, limit->keyword))
			arena_join(arena, &list, "%" PRId64 " %s",
				   gsd_number(station, limit->keyword), limit->name);
	return list ? arena_printf(arena, "modular slave; at most %s", list) : "modular slave";
}

static void print_summary(const struct gsd_view *view, struct arena *arena)
{
	const struct gsd *gsd = view->gsd;
	const struct gsd_scope *station = &gsd->station;
	struct table table = { .alignment = "ll", .indent = 2 };
	const char *list = NULL;

	print_line(stdout, "%s, by %s", text_trim(arena, gsd_text(station, GSD_MODEL_NAME)),
		   text_trim(arena, gsd_text(station, GSD_VENDOR_NAME)));
	FOR_EACH(feature, features, ARRAY_SIZE(features))
		if (gsd_number(station, feature->keyword))
			arena_join(arena, &list, "%s", feature->name);
	add_fact(&table, "description", gsd_text(station, GSD_INFO_TEXT));
	add_fact(&table, "order number", gsd_text(station, GSD_ORDER_NUMBER));
	add_fact(&table, "ident number",
		 arena_printf(arena, "0x%04" PRIx64, gsd_number(station, GSD_IDENT_NUMBER)));
	add_fact(&table, "revision", text_trim(arena, gsd_text(station, GSD_REVISION)));
	add_fact(&table, "kind", describe_kind(gsd, arena));
	add_fact(&table, "baud rates", gsd_describe_rates(arena, gsd));
	add_fact(&table, "supports", list);
	add_bytes(&table, view, gsd->prm);
	table_print(&table);
	print_parameters(view, gsd->prm, arena);
}

static void print_slots(const struct gsd *gsd, struct arena *arena)
{
	struct table table = { .alignment = "rlll", .indent = 2 };

	if (!gsd->slot_count)
		return;
	putchar('\n');
	table_heading(&table, "SLOT,NAME,DEFAULT,ALLOWED REFS");
	FOR_EACH(slot, gsd->slots, gsd->slot_count) {
		const struct gsd_module *module = gsd_module_by_reference(gsd,
									  slot->default_reference);

		table_cell(&table, "%zu", gsd_first_slot(gsd) + (slot - gsd->slots));
		table_cell(&table, "%s", text_trim(arena, slot->name));
		table_cell(&table, "%s", module ? text_trim(arena, module->name) : "none");
		table_cell(&table, "%s", gsd_ranges_describe(arena, &slot->allowed));
	}
	table_print(&table);
}

static void print_modules(const struct gsd_view *view, struct arena *arena)
{
	struct table table = { .alignment = "rlrrll", .indent = 2 };
	size_t shown = 0;

	table_heading(&table, "REF,MODULE,IN,OUT,IDENTIFIERS,NOTE");
	FOR_EACH(module, view->gsd->modules, view->gsd->module_count) {
		if (!gsd_view_shows(view, module))
			continue;
		shown++;
		table_text(&table,
			   module->reference < 0 ? ""
						 : arena_printf(arena, "%d", module->reference),
			   TONE_PLAIN);
		table_text(&table, text_trim(arena, module->name), TONE_PLAIN);
		table_cell(&table, "%u", module->sum.bytes[DP_INPUT]);
		table_cell(&table, "%u", module->sum.bytes[DP_OUTPUT]);
		table_text(&table, hex_format(arena, module->cfg.bytes, module->cfg.length),
			   TONE_PLAIN);
		if (gsd_number(&module->scope, GSD_PRESET))
			table_text(&table, "preset", TONE_PLAIN);
		else
			table_text(&table, module->prm[GSD_PRM_SAFETY].length ? "PROFIsafe" : "",
				   TONE_PLAIN);
	}
	if (!shown)
		table.count = 0;
	table_print(&table);
	if (view->search)
		print_line(stdout, "%zu of %zu modules fit \"%s\".", shown, view->gsd->module_count,
			   view->search);
	else if (shown)
		print_line(
			stdout,
			"%zu module%s; --module NAME shows one's parameters, and -v every keyword.",
			shown, plural(shown));
}

static void print_module(const struct gsd_view *view, const struct gsd_module *module,
			 struct arena *arena)
{
	struct table table = { .alignment = "ll", .indent = 2 };

	print_line(stdout, "%s", text_trim(arena, module->name));
	add_fact(&table, "description", gsd_text(&module->scope, GSD_INFO_TEXT));
	add_fact(&table, "reference",
		 module->reference < 0 ? NULL : arena_printf(arena, "%d", module->reference));
	add_fact(&table, "identifiers", hex_format(arena, module->cfg.bytes, module->cfg.length));
	add_doubt(&table, module->doubt);
	add_fact(&table, "data",
		 arena_printf(arena, "%u byte%s in, %u out", module->sum.bytes[DP_INPUT],
			      plural(module->sum.bytes[DP_INPUT]), module->sum.bytes[DP_OUTPUT]));
	add_bytes(&table, view, module->prm);
	table_print(&table);
	print_parameters(view, module->prm, arena);
	FOR_EACH(area, module->data_areas, module->data_area_count)
		gsd_print_settings(area, "Data area", arena);
	if (view->verbose) {
		gsd_print_settings(&module->scope, "Keywords", arena);
		gsd_print_diag_texts(view->gsd, module->position, arena);
	}
}

void gsd_print(const struct gsd_view *view, struct arena *arena)
{
	if (view->module) {
		print_module(view, view->module, arena);
		return;
	}
	if (!view->search) {
		print_summary(view, arena);
		print_slots(view->gsd, arena);
		if (view->verbose)
			gsd_print_details(view->gsd, arena);
		putchar('\n');
	}
	print_modules(view, arena);
}
