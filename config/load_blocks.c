/*
 * Structured parameters. In each of the two telegrams, the GSD's own blocks come first,
 * then those that the master adds, and last any Jokerblock, which runs to the end.
 */
#include "config/loader.h"

enum {
	JOKER_LENGTH = 255,
	FIRST_VENDOR_TYPE = 32,
	USER_PRM_TYPE = 129,
	/* Jokerblock_Location */
	JOKER_IN_SET_PRM = 0,
	JOKER_IN_EXT_PRM = 2,
};

static struct gsd_bytes fixed_part(struct plan_slave *slave, enum plan_telegram telegram)
{
	return telegram == PLAN_SET_PRM
		       ? (struct gsd_bytes){ slave->user_prm.bytes, slave->user_prm.length }
		       : slave->ext_prm;
}

/* The end of the whole blocks that begin at `at`. Adds a bit to *types for each low type. */
static size_t skip_blocks(struct gsd_bytes data, size_t at, uint32_t *types)
{
	while (at + DP_BLOCK_HEADER_SIZE <= data.length) {
		const uint8_t *block = data.bytes + at;

		if (block[DP_BLOCK_LENGTH] < DP_BLOCK_HEADER_SIZE ||
		    block[DP_BLOCK_LENGTH] > data.length - at ||
		    block[DP_BLOCK_TYPE] > USER_PRM_TYPE)
			break;
		if (block[DP_BLOCK_TYPE] < FIRST_VENDOR_TYPE)
			*types |= 1U << block[DP_BLOCK_TYPE];
		at += block[DP_BLOCK_LENGTH];
	}
	return min_u64(at, data.length);
}

/* One module's bare parameters can look like a block by chance, so the whole file decides. */
static bool modules_are_blocks(const struct gsd *gsd, enum gsd_prm_kind kind)
{
	uint8_t bytes[GSD_PRM_MAX];

	FOR_EACH(module, gsd->modules, gsd->module_count) {
		struct gsd_bytes data = { bytes, module->prm[kind].length };

		gsd_prm_build(&module->prm[kind], NULL, GSD_NO_SLOT, bytes);
		if (bytes[DP_BLOCK_LENGTH] != JOKER_LENGTH &&
		    skip_blocks(data, 0, &(uint32_t){ 0 }) < data.length)
			return false;
	}
	return true;
}

static size_t end_of_blocks(struct plan_slave *slave, enum plan_telegram telegram, uint32_t *types)
{
	struct gsd_bytes fixed = fixed_part(slave, telegram);
	bool extended = telegram == PLAN_EXT_PRM;
	enum gsd_prm_kind kind = extended ? GSD_PRM_EXTENDED : GSD_PRM_USER;

	if (!plan_is_raw(slave, telegram) && slave->gsd->jokerblock_count &&
	    !modules_are_blocks(slave->gsd, kind)) {
		FOR_EACH(placed, slave->layout.modules, slave->layout.module_count)
			if (placed->pick.module->prm[kind].length)
				fixed.length = min_u64(fixed.length,
						       extended ? placed->extended_prm.offset
								: placed->user_prm.offset);
	}
	return skip_blocks(fixed, extended ? 0 : DP_DPV1_STATUS_SIZE, types);
}

static void add_bytes(struct loader *loader, struct plan_addition *added, const uint8_t *bytes,
		      size_t count)
{
	FOR_EACH(byte, bytes, count)
		*ARENA_APPEND(&loader->plan->arena, added->bytes, added->length) = *byte;
}

void loader_add_block(struct loader *loader, struct draft *draft, unsigned int key,
		      enum plan_telegram telegram, enum dp_block_type type,
		      const struct dp_bytes *body)
{
	struct plan_slave *slave = draft->slave;
	struct plan_addition *added = &slave->added[telegram];
	const uint8_t header[DP_BLOCK_HEADER_SIZE] = { DP_BLOCK_HEADER_SIZE + body->length, type };
	uint32_t present = 0;

	if (!draft_supports(loader, draft, draft_place(draft, key), key,
			    telegram == PLAN_SET_PRM ? GSD_PRM_BLOCK_STRUCTURE_SUPP
						     : GSD_X_PRM_SAP_SUPP))
		return;
	slave->user_prm.bytes[2] |= telegram == PLAN_SET_PRM ? DP_DPV1_PRM_STRUCTURE : 0;
	end_of_blocks(slave, telegram, &present);
	if (present >> type & 1)
		return;
	add_bytes(loader, added, header, sizeof(header));
	add_bytes(loader, added, body->bytes, body->length);
}

/* Returns how many Jokerblocks the GSD declares for this telegram. */
static size_t find_joker(const struct gsd *gsd, enum plan_telegram telegram,
			 const struct gsd_scope **joker)
{
	size_t count = 0;

	FOR_EACH(declared, gsd->jokerblocks, gsd->jokerblock_count) {
		if (gsd_number(declared, GSD_JOKERBLOCK_LOCATION) ==
		    (telegram == PLAN_SET_PRM ? JOKER_IN_EXT_PRM : JOKER_IN_SET_PRM))
			continue;
		*joker = declared;
		count++;
	}
	return count;
}

static bool has_safety_block_from(const struct plan_slave *slave, size_t offset)
{
	FOR_EACH(field, slave->layout.fields, slave->layout.field_count)
		if (field->kind == GSD_PRM_SAFETY && field->offset >= offset)
			return true;
	return false;
}

/* What follows the whole blocks has a Jokerblock's header, or gets the one that is declared. */
static bool open_joker(struct loader *loader, struct draft *draft, enum plan_telegram telegram)
{
	struct plan_slave *slave = draft->slave;
	struct plan_addition *added = &slave->added[telegram];
	struct gsd_bytes fixed = fixed_part(slave, telegram);
	const struct gsd_scope *joker = NULL;

	if (added->offset == fixed.length || fixed.bytes[added->offset] == JOKER_LENGTH)
		return true;

	size_t declared = plan_is_raw(slave, telegram) ? 0
						       : find_joker(slave->gsd, telegram, &joker);

	if (!declared)
		return !added->length;
	if (declared > 1 ||
	    (telegram == PLAN_SET_PRM && has_safety_block_from(slave, added->offset)))
		return false;

	const uint8_t header[DP_BLOCK_HEADER_SIZE] = { JOKER_LENGTH,
						       gsd_number(joker, GSD_JOKERBLOCK_TYPE),
						       gsd_number(joker, GSD_JOKERBLOCK_SLOT) };

	add_bytes(loader, added, header, sizeof(header));
	return true;
}

static bool fits(struct loader *loader, const struct draft *draft, enum plan_telegram telegram,
		 size_t length)
{
	const struct plan_slave *slave = draft->slave;
	enum gsd_keyword keyword = telegram == PLAN_SET_PRM ? GSD_MAX_USER_PRM_DATA_LEN
							    : GSD_X_MAX_USER_PRM_DATA_LEN;
	const struct gsd_setting *limit = slave->gsd ? gsd_find(&slave->gsd->station, keyword)
						     : NULL;
	size_t most = min_u64(telegram == PLAN_SET_PRM ? DP_USER_PRM_MAX : DP_DATA_MAX,
			      limit ? (uint64_t)limit->number : UINT64_MAX);

	if (!slave->added[telegram].length || length <= most)
		return true;
	message_error(
		loader->messages, draft->at,
		"too many parameter bytes: %zu with the master's blocks, but %s takes %zu (%s)",
		length, slave->name, most, gsd_keywords[keyword].name);
	message_hint(loader->messages, "use fewer modules or links in this station");
	return false;
}

void loader_append_parameters(struct loader *loader, struct draft *draft,
			      enum plan_telegram telegram, struct dp_bytes *to)
{
	struct plan_slave *slave = draft->slave;
	struct plan_addition *added = &slave->added[telegram];
	struct gsd_bytes fixed = fixed_part(slave, telegram);
	bool structured = telegram == PLAN_EXT_PRM ||
			  (slave->has_dpv1_status && fixed.bytes[2] & DP_DPV1_PRM_STRUCTURE);

	added->offset = structured ? end_of_blocks(slave, telegram, &(uint32_t){ 0 })
				   : fixed.length;
	if (!open_joker(loader, draft, telegram)) {
		message_error(
			loader->messages, draft->at,
			"the parameters of %s are no whole blocks from byte %zu on, and it is "
			"not clear which Jokerblock holds the rest",
			slave->name, added->offset);
		message_hint(loader->messages, "give them as blocks with user_prm:");
	} else if (fits(loader, draft, telegram, fixed.length + added->length)) {
		dp_bytes_append(to, fixed.bytes, added->offset);
		dp_bytes_append(to, added->bytes, added->length);
		if (added->offset < fixed.length)
			dp_bytes_append(to, fixed.bytes + added->offset,
					fixed.length - added->offset);
	}
	if (telegram == PLAN_EXT_PRM && fixed.length && !slave->raw_ext_prm &&
	    !draft_gsd_number(loader, draft, GSD_X_PRM_SAP_SUPP)) {
		message_error(loader->messages, draft_place(draft, SLAVE_GSD),
			      "%s has X_ parameters, but lacks X_Prm_SAP_supp = 1",
			      gsd_name(slave->gsd));
		message_hint(loader->messages, "ask the vendor for a corrected file");
	}
}
