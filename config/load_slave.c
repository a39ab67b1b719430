/* One slave's name, address, modules and raw bytes. */
#include <string.h>

#include "base/names.h"
#include "base/number.h"
#include "base/text.h"
#include "config/loader.h"
#include "gsd/lookup.h"

enum {
	NAME_LENGTH_MAX = 64
};

int64_t draft_gsd_number(const struct loader *loader, const struct draft *draft,
			 enum gsd_keyword keyword)
{
	const struct gsd *gsd = draft->slave->gsd;
	const struct gsd_setting *setting =
		gsd ? gsd_use(gsd, keyword, 0, draft_place(draft, SLAVE_GSD), loader->messages)
		    : NULL;

	return setting ? setting->number : 0;
}

bool draft_has_flag(const struct loader *loader, const struct draft *draft,
		    enum gsd_keyword keyword)
{
	FOR_EACH(placed, draft->slave->layout.modules, draft->slave->layout.module_count)
		if (gsd_number(&placed->pick.module->scope, keyword))
			return true;
	return draft_gsd_number(loader, draft, keyword);
}

bool draft_supports(struct loader *loader, const struct draft *draft, struct place at,
		    unsigned int key, enum gsd_keyword keyword)
{
	const struct plan_slave *slave = draft->slave;

	if (!slave->gsd || draft_has_flag(loader, draft, keyword))
		return true;
	message_error(loader->messages, at, "%s does not support this use of %s: %s lacks %s",
		      slave->name, slave_keys.keys[key].name, gsd_name(slave->gsd),
		      gsd_keywords[keyword].name);
	message_hint(loader->messages, "remove it, or check that this is the device's newest GSD");
	return false;
}

static void read_address(struct loader *loader, struct draft *draft)
{
	const struct value *address = &draft->values[SLAVE_ADDRESS],
			   *own = &loader->bus[BUS_ADDRESS];

	draft->slave->settings->address = value_or(address, 0);
	if (!address->valid)
		return;
	if (address->number == loader->plan->dp.fdl.address && (own->valid || !own->node)) {
		message_error(loader->messages, address->node->at, "address %u is the master's own",
			      loader->plan->dp.fdl.address);
		message_hint(loader->messages, "change this one, or the address under bus:");
	}
	FOR_EACH(other, loader->drafts, loader->plan->slave_count) {
		if (value_or(&other->values[SLAVE_ADDRESS], -1) != address->number)
			continue;
		/* Through <<, both may have the very same line. */
		message_error(loader->messages,
			      other->values[SLAVE_ADDRESS].node == address->node
				      ? draft->at
				      : address->node->at,
			      "duplicate address %u: %s on line %u has it too",
			      draft->slave->settings->address, other->slave->name, other->at.line);
		message_hint(loader->messages, "give each station its own address");
		break;
	}
}

static void read_name(struct loader *loader, struct draft *draft)
{
	struct arena *arena = &loader->plan->arena;
	const struct value *given = &draft->values[SLAVE_NAME];
	const char *name = given->valid ? text_trim(arena, given->node->text)
					: arena_printf(arena, "slave%u",
						       draft->slave->settings->address);
	int64_t number;

	draft->slave->name = name;
	if (!given->valid && !draft->values[SLAVE_ADDRESS].valid)
		return;
	if (number_parse_integer(name, &number) || strchr(name, '.') ||
	    utf8_count(name) > NAME_LENGTH_MAX ||
	    strcmp(name, text_escape(loader->reader.arena, name)) != 0) {
		message_error(loader->messages, draft_place(draft, SLAVE_NAME),
			      "\"%.80s\" cannot be a slave's name", name);
		message_hint(loader->messages, "a name has up to 64 printable characters, holds no "
					       "dot and is not a number");
	}
	if (loader->legacy_text && utf8_count(name) != strlen(name)) {
		message_warning(
			loader->messages, draft_place(draft, SLAVE_NAME),
			"the file is not UTF-8, so this name is read in Windows-1252 as \"%s\"",
			name);
		message_hint(loader->messages, "save the file as UTF-8");
	}
	FOR_EACH(other, loader->drafts, loader->plan->slave_count) {
		if (!name_equals_loosely(other->slave->name, name) ||
		    (!given->valid && !other->values[SLAVE_NAME].valid))
			continue;
		message_error(loader->messages, draft->at,
			      "duplicate name \"%s\": the slave on line %u has it too", name,
			      other->at.line);
		message_hint(loader->messages, "give each slave its own name");
		break;
	}
}

static struct gsd_word word_of(const struct node *node)
{
	return (struct gsd_word){ node->text, node->quoted, node->at };
}

static void read_parameters(struct loader *loader, struct gsd_owner owner, const struct value *map,
			    struct gsd_assignments *assignments)
{
	if (!map->valid)
		return;
	FOR_EACH(item, map->node->items, map->node->count) {
		if (loader->messages->omitted)
			return;
		if (item->value->kind == NODE_SCALAR) {
			gsd_assign(owner, word_of(item->key), word_of(item->value),
				   &loader->plan->arena, assignments, loader->messages);
			continue;
		}
		message_error(loader->messages, item->key->at,
			      "the parameter \"%s\" needs a single value", item->key->text);
		message_hint(loader->messages, "write a number, or the GSD's text in quotes");
	}
}

/* Returns false if the entry names no module. Without a GSD, it only checks the keys. */
static bool read_module(struct loader *loader, const struct node *node,
			struct gsd_selection *selection)
{
	struct value values[MODULE_KEY_COUNT];

	if (!values_read(&loader->reader, node, &module_keys, values) ||
	    !values[MODULE_NAME].valid || !selection->gsd)
		return false;

	struct gsd_pick pick = {
		.module = gsd_lookup_module(selection->gsd, word_of(values[MODULE_NAME].node),
					    loader->messages),
		.slot = (int)value_or(&values[MODULE_SLOT], GSD_NO_SLOT),
		.at = values[MODULE_NAME].node->at,
	};

	if (!pick.module)
		return false;
	read_parameters(loader, (struct gsd_owner){ selection->gsd, pick.module },
			&values[MODULE_PARAMETERS], &pick.assignments);
	for (int64_t left = value_or(&values[MODULE_REPEAT], 1); left; left--) {
		*ARENA_APPEND(loader->reader.arena, selection->picks, selection->pick_count) = pick;
		pick.slot = GSD_NO_SLOT;
	}
	return true;
}

static bool has_assignments(const struct gsd_selection *selection)
{
	FOR_EACH(pick, selection->picks, selection->pick_count)
		if (pick->assignments.count)
			return true;
	return selection->assignments.count;
}

static bool build_layout(struct loader *loader, struct draft *draft)
{
	struct plan_slave *slave = draft->slave;
	const struct value *modules = &draft->values[SLAVE_MODULES];
	struct gsd_selection selection = {
		.gsd = slave->gsd,
		.at = draft_place(draft, SLAVE_GSD),
		.raw_user_prm = draft->values[SLAVE_USER_PRM].node,
		.raw_cfg = draft->values[SLAVE_CHK_CFG].node,
	};
	bool all_found = modules->valid || !modules->node;

	for (size_t i = 0; i < value_count(modules); i++) {
		if (i > 2 * DP_DATA_MAX || selection.pick_count > 2 * DP_DATA_MAX) {
			message_error(loader->messages, value_entry(modules, i)->at,
				      "too many modules: PROFIBUS allows %d in a station",
				      DP_DATA_MAX);
			return false;
		}
		all_found &= read_module(loader, value_entry(modules, i), &selection);
	}
	if (!slave->gsd)
		return false;
	read_parameters(loader, (struct gsd_owner){ .gsd = slave->gsd },
			&draft->values[SLAVE_PARAMETERS], &selection.assignments);
	if (selection.raw_user_prm && has_assignments(&selection)) {
		message_warning(
			loader->messages, draft_place(draft, SLAVE_USER_PRM),
			"user_prm replaces the parameters, so those set by name have no effect");
		message_hint(loader->messages, "remove one or the other");
	}
	return all_found &&
	       gsd_layout_build(&selection, &loader->plan->arena, &slave->layout, loader->messages);
}

static void read_gsd(struct loader *loader, struct draft *draft)
{
	struct plan_slave *slave = draft->slave;
	struct place at = draft_place(draft, SLAVE_GSD);
	const struct gsd *gsd = loader_gsd(loader, draft->values[SLAVE_GSD].node);

	if (!gsd)
		return;
	if (gsd_is_master(gsd)) {
		message_error(loader->messages, at, "%s describes a master, not a slave",
			      gsd_name(gsd));
		message_hint(
			loader->messages,
			"use the device's slave GSD; a master's goes under bus: as master_gsd");
		return;
	}
	slave->gsd = gsd;
	loader_check_rate(loader, gsd, slave->name, at);
	slave->settings->diag_update_delay =
		min_u64(draft_gsd_number(loader, draft, GSD_DIAG_UPDATE_DELAY), UINT8_MAX);
	if (draft->values[SLAVE_IDENT].node)
		return;

	int64_t ident = draft_gsd_number(loader, draft, GSD_IDENT_NUMBER);

	slave->ident = ident;
	if (ident > UINT16_MAX || !gsd_find(&gsd->station, GSD_IDENT_NUMBER)) {
		message_error(loader->messages, at, "%s has no usable Ident_Number", gsd_name(gsd));
		message_hint(loader->messages, "give it with ident:");
	}
}

static bool check_raw_slave(struct loader *loader, const struct draft *draft)
{
	const struct value *values = draft->values;

	if (values[SLAVE_MODULES].node || values[SLAVE_PARAMETERS].node) {
		message_error(loader->messages, draft->at,
			      "%s has modules or parameters, but no gsd", draft->slave->name);
		message_hint(loader->messages, "add gsd: with its GSD file's name");
	} else if (!values[SLAVE_IDENT].node || !values[SLAVE_CHK_CFG].node) {
		message_error(loader->messages, draft->at,
			      "%s needs gsd, or else both ident and chk_cfg", draft->slave->name);
		message_hint(loader->messages, "add gsd: with its GSD file's name");
	}
	return values[SLAVE_CHK_CFG].valid;
}

static bool take_cfg(struct loader *loader, struct draft *draft)
{
	struct plan_slave *slave = draft->slave;
	struct dp_bytes *cfg = &slave->settings->chk_cfg;
	const struct gsd_bytes *built = &slave->layout.cfg;
	const struct value *raw = &draft->values[SLAVE_CHK_CFG];
	struct dp_identifier_sum sum;

	if (raw->node && !raw->valid)
		return false;
	dp_bytes_set(cfg, raw->valid ? raw->bytes : built->bytes,
		     raw->valid ? (size_t)raw->number : built->length);
	slave->raw_cfg = built->length != cfg->length ||
			 memcmp(built->bytes, cfg->bytes, cfg->length) != 0;
	if (!dp_identifiers_sum(cfg->bytes, cfg->length, &sum)) {
		message_error(loader->messages, draft_place(draft, SLAVE_CHK_CFG),
			      "chk_cfg: the last identifier announces more bytes than follow");
		message_hint(loader->messages,
			     "copy the whole identifier, with its length and vendor bytes");
		return false;
	}
	for (enum dp_direction way = 0; way < DP_DIRECTIONS; way++) {
		if (sum.bytes[way] > DP_DATA_MAX) {
			message_error(loader->messages, draft_place(draft, SLAVE_CHK_CFG),
				      "too many %s bytes: %u, but PROFIBUS allows %d",
				      dp_direction_name(way), sum.bytes[way], DP_DATA_MAX);
			message_hint(loader->messages, "use fewer or smaller identifiers");
			return false;
		}
		slave->settings->data_bytes[way] = sum.bytes[way];
	}
	return true;
}

static void take_ext_prm(struct loader *loader, struct draft *draft)
{
	const struct value *raw = &draft->values[SLAVE_EXT_PRM];
	struct plan_slave *slave = draft->slave;

	slave->raw_ext_prm = raw->valid || !slave->gsd;
	if (raw->valid)
		slave->ext_prm = (struct gsd_bytes){
			arena_copy(&loader->plan->arena, raw->bytes, raw->number), raw->number
		};
	else
		slave->ext_prm = slave->layout.extended_prm;
}

static bool take_user_prm(struct draft *draft)
{
	const struct value *raw = &draft->values[SLAVE_USER_PRM];
	const struct gsd_bytes *built = &draft->slave->layout.user_prm;

	draft->slave->raw_user_prm = raw->node || !draft->slave->gsd;
	if (raw->valid)
		dp_bytes_set(&draft->slave->user_prm, raw->bytes, raw->number);
	else if (!raw->node)
		dp_bytes_set(&draft->slave->user_prm, built->bytes, built->length);
	return raw->valid || !raw->node;
}

static void read_safe_outputs(struct loader *loader, struct draft *draft)
{
	struct plan_slave *slave = draft->slave;
	const struct value *given = &draft->values[SLAVE_SAFE_OUTPUTS];
	unsigned int length = slave->settings->data_bytes[DP_OUTPUT];

	slave->safe_outputs.length = length;
	if (given->valid && given->number == length) {
		dp_bytes_set(&slave->safe_outputs, given->bytes, length);
	} else if (given->valid) {
		message_error(loader->messages, given->node->at,
			      "safe_outputs has %d byte%s, but %s has %u output byte%s",
			      (int)given->number, plural(given->number), slave->name, length,
			      plural(length));
		message_hint(loader->messages, "give a value for every output byte");
	}
}

void loader_read_slave(struct loader *loader, struct draft *draft, const struct node *node)
{
	struct plan_slave *slave = draft->slave;
	const struct value *values = draft->values;

	draft->at = node->at;
	slave->name = "";
	if (!values_read(&loader->reader, node, &slave_keys, draft->values))
		return;
	read_address(loader, draft);
	read_name(loader, draft);
	slave->settings->enabled = value_or(&values[SLAVE_ENABLED], true);
	slave->ident = value_or(&values[SLAVE_IDENT], 0);
	if (values[SLAVE_GSD].valid)
		read_gsd(loader, draft);
	draft->complete = values[SLAVE_GSD].node ? build_layout(loader, draft)
						 : check_raw_slave(loader, draft);
	draft->complete = draft->complete && take_cfg(loader, draft) && take_user_prm(draft);
	if (draft->complete) {
		take_ext_prm(loader, draft);
		loader_set_status_bytes(loader, draft);
		loader_set_up_dpv1(loader, draft);
		loader_check_requirements(loader, draft);
		read_safe_outputs(loader, draft);
	}
	loader_read_tags(loader, draft);
}
