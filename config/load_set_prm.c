/* The bytes of Set_Prm that are the master's: the header and the three DP-V1 status bytes. */
#include "config/loader.h"

static void set_bits(uint8_t *byte, uint8_t bits, bool on)
{
	*byte = on ? *byte | bits : *byte & ~bits;
}

/* A switch that needs a keyword of the GSD. */
static bool wants(struct loader *loader, const struct draft *draft, unsigned int key,
		  enum gsd_keyword needs, bool by_default)
{
	const struct value *given = &draft->values[key];

	if (!given->valid)
		return by_default && draft_gsd_number(loader, draft, needs);
	return given->number && draft_supports(loader, draft, given->node->at, key, needs);
}

/* Returns whether the user parameters now begin with the three status bytes. */
static bool make_room_for_status(struct loader *loader, struct draft *draft, bool needed)
{
	const struct plan_slave *slave = draft->slave;
	size_t own = slave->raw_user_prm ? draft->slave->user_prm.length
					 : slave->gsd->prm[GSD_PRM_USER].length;

	if (own >= DP_DPV1_STATUS_SIZE)
		return true;
	if (!needed)
		return false;

	const struct gsd_setting *most =
		slave->gsd ? gsd_find(&slave->gsd->station, GSD_MAX_USER_PRM_DATA_LEN) : NULL;

	if (own == draft->slave->user_prm.length &&
	    (!most || most->number >= DP_DPV1_STATUS_SIZE)) {
		draft->slave->user_prm.length = DP_DPV1_STATUS_SIZE;
		return true;
	}
	message_error(loader->messages, draft_place(draft, SLAVE_GSD),
		      "%s is a DP-V1 slave, but its GSD leaves no room for the three status bytes",
		      slave->name);
	message_hint(loader->messages, "correct the GSD, or give the bytes with user_prm:");
	return false;
}

void loader_set_status_bytes(struct loader *loader, struct draft *draft)
{
	struct plan_slave *slave = draft->slave;
	const struct value *dpv1 = &draft->values[SLAVE_DPV1];
	uint8_t *status = draft->slave->user_prm.bytes;
	bool fail_safe = draft_gsd_number(loader, draft, GSD_FAIL_SAFE) ||
			 draft_has_flag(loader, draft, GSD_FAIL_SAFE_REQUIRED);
	bool publisher = wants(loader, draft, SLAVE_PUBLISHER, GSD_PUBLISHER_SUPP, false);
	/* Raw bytes go out as they are, but for what the YAML asks for by name. */
	bool automatic = !slave->raw_user_prm;
	bool asked = dpv1->valid || draft_uses_dpv1(draft);
	bool enable = wants(loader, draft, SLAVE_DPV1, GSD_DPV1_SLAVE,
			    status[0] & DP_DPV1_ENABLE ||
				    (automatic && draft_offers_dpv1(loader, draft))) ||
		      (asked && !dpv1->valid);
	bool has_blocks = value_count(&draft->values[SLAVE_LINKS]) ||
			  value_or(&draft->values[SLAVE_ISOCHRONOUS], false);
	bool is_dpv1 = slave->gsd ? draft_gsd_number(loader, draft, GSD_DPV1_SLAVE)
				  : enable || publisher || has_blocks;

	slave->has_dpv1_status = is_dpv1 &&
				 make_room_for_status(loader, draft,
						      (automatic && fail_safe) || publisher ||
							      has_blocks ||
							      (enable && (automatic || asked)));
	slave->settings->fail_safe = fail_safe;
	if (!slave->has_dpv1_status)
		return;
	if (automatic || asked)
		set_bits(&status[0], DP_DPV1_ENABLE, enable);
	if (automatic && fail_safe)
		status[0] |= DP_DPV1_FAIL_SAFE;
	if (draft->values[SLAVE_PUBLISHER].valid)
		set_bits(&status[0], DP_DPV1_PUBLISHER, publisher);
	if (automatic && !enable)
		set_bits(&status[1], DP_DPV1_ALL_ALARMS, false);
	if (automatic && draft_gsd_number(loader, draft, GSD_PRM_BLOCK_STRUCTURE_SUPP))
		status[2] |= DP_DPV1_PRM_STRUCTURE;
	slave->settings->fail_safe = status[0] & DP_DPV1_FAIL_SAFE && (fail_safe || !slave->gsd);
}

static uint8_t read_groups(struct loader *loader, const struct value *list)
{
	uint8_t mask = 0;

	for (size_t i = 0; i < value_count(list); i++) {
		struct value group = value_read_entry(&loader->reader, value_entry(list, i),
						      &slave_keys.keys[SLAVE_GROUPS]);

		if (group.valid)
			mask |= 1 << (group.number - 1);
		if (group.valid && group.number == DP_GROUP_COUNT && loader->plan->dp.isochronous) {
			message_error(loader->messages, group.node->at,
				      "group 8 carries the clock on a bus with isochronous slaves");
			message_hint(loader->messages, "use another group");
		}
	}
	return mask;
}

/* Some GSDs offer the status bits as parameters, but the master has the last word. */
static void warn_of_overruled_values(struct loader *loader, const struct draft *draft)
{
	const struct plan_slave *slave = draft->slave;

	FOR_EACH(field, slave->layout.fields, slave->layout.field_count) {
		const struct gsd_parameter *parameter = field->entry->parameter;

		if (!field->assigned || field->kind != GSD_PRM_USER ||
		    gsd_parameter_get(parameter, slave->layout.user_prm.bytes + field->offset) ==
			    gsd_parameter_get(parameter,
					      draft->slave->user_prm.bytes + field->offset))
			continue;
		message_warning(
			loader->messages, draft_place(draft, SLAVE_PARAMETERS),
			"\"%s\" lies in the DP-V1 status bytes, where the master overrules it",
			parameter->name);
		message_hint(loader->messages,
			     "use the slave's own keys, such as dpv1: and watchdog:");
	}
}

static uint8_t choose_min_tsdr(struct loader *loader, const struct draft *draft)
{
	const struct bus_timing *timing = &loader->plan->dp.fdl.timing;
	const struct value *given = &draft->values[SLAVE_MIN_TSDR];

	/* A slave takes less than 11 as 11. */
	if (given->valid &&
	    (max_u64(given->number, 11) < bus_timing_bits(timing, TIMING_MIN_TSDR) ||
	     given->number > bus_timing_bits(timing, TIMING_MAX_TSDR))) {
		message_error(loader->messages, given->node->at,
			      "this breaks the bus's min_tsdr = %u <= min_tsdr <= max_tsdr = %u",
			      bus_timing_bits(timing, TIMING_MIN_TSDR),
			      bus_timing_bits(timing, TIMING_MAX_TSDR));
		message_hint(loader->messages, "remove it, or change those under timing:");
	}
	if (given->valid)
		return given->number;
	if (!draft->slave->settings->has_subscribers)
		return bus_timing_bits(timing, TIMING_MIN_TSDR);
	if (bus_timing_publisher_tsdr_bits(timing) > UINT8_MAX) {
		message_error(loader->messages, draft->at,
			      "as a publisher, %s breaks 37 + 2 tset + tqui <= 255",
			      draft->slave->name);
		message_hint(loader->messages, "give a smaller tset under timing:");
	}
	return bus_timing_publisher_tsdr_bits(timing);
}

void loader_build_set_prm(struct loader *loader, struct draft *draft, uint64_t default_watchdog_ns)
{
	struct plan_slave *slave = draft->slave;
	struct dp_bytes *prm = &slave->settings->set_prm;
	uint8_t *header = prm->bytes;

	header[DP_PRM_GROUPS] = read_groups(loader, &draft->values[SLAVE_GROUPS]);
	if (!slave->gsd && !draft->complete)
		return;
	header[DP_PRM_STATUS] = DP_PRM_LOCK_REQ;
	set_bits(header, DP_PRM_SYNC_REQ,
		 wants(loader, draft, SLAVE_SYNC, GSD_SYNC_MODE_SUPP, true));
	set_bits(header, DP_PRM_FREEZE_REQ,
		 wants(loader, draft, SLAVE_FREEZE, GSD_FREEZE_MODE_SUPP, true));
	if (!draft->complete)
		return;
	loader_set_up_isochronous(loader, draft);
	if (slave->isochronous.jitter_ns)
		header[DP_PRM_GROUPS] |= DP_CLOCK_GROUP;
	loader_set_watchdog(loader, draft, default_watchdog_ns);
	set_bits(header, DP_PRM_WD_ON, slave->watchdog_on);
	header[DP_PRM_WD_FACTOR_1] = slave->watchdog.factors[0];
	header[DP_PRM_WD_FACTOR_2] = slave->watchdog.factors[1];
	header[DP_PRM_MIN_TSDR] = choose_min_tsdr(loader, draft);
	header[DP_PRM_IDENT_HIGH] = slave->ident >> 8;
	header[DP_PRM_IDENT_LOW] = slave->ident;
	prm->length = DP_PRM_HEADER_SIZE;
	loader_append_parameters(loader, draft, PLAN_SET_PRM, prm);
	loader_append_parameters(loader, draft, PLAN_EXT_PRM, &slave->settings->ext_prm);
	slave->settings->publisher = slave->has_dpv1_status &&
				     slave->user_prm.bytes[0] & DP_DPV1_PUBLISHER;
	warn_of_overruled_values(loader, draft);
}
