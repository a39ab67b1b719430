/* Each slave's watchdog factors and time base, and the times that follow from the watchdogs. */
#include <inttypes.h>

#include "base/text.h"
#include "config/loader.h"

/* Without a GSD nobody knows whether the first user byte is a status byte. */
static unsigned int guess_raw_base_ms(struct loader *loader, const struct draft *draft)
{
	uint8_t first = draft->slave->user_prm.bytes[0];
	bool looks_dpv1 = draft->slave->user_prm.length >= DP_DPV1_STATUS_SIZE &&
			  (first & ~(DP_DPV1_FAIL_SAFE | DP_DPV1_PUBLISHER)) ==
				  (DP_DPV1_ENABLE | DP_DPV1_WD_BASE_1MS);

	if (!(first & DP_DPV1_WD_BASE_1MS) || draft->values[SLAVE_DPV1].valid)
		return 10;
	message_warning(loader->messages, draft_place(draft, SLAVE_USER_PRM),
			"bit 2 of the first byte selects the 1 ms watchdog base on DP-V1 slaves; "
			"%s ms is assumed",
			looks_dpv1 ? "1" : "10");
	message_hint(loader->messages, "say which it is with dpv1: true or dpv1: false");
	return looks_dpv1 ? 1 : 10;
}

static unsigned int choose_base_ms(struct loader *loader, struct draft *draft, uint64_t watchdog_ns)
{
	const struct plan_slave *slave = draft->slave;
	const uint64_t fine_max_ns = NS_PER_MS * DP_WD_FACTOR_MAX * DP_WD_FACTOR_MAX;
	bool supported = draft_gsd_number(loader, draft, GSD_WD_BASE_1MS_SUPP);
	uint8_t *first = draft->slave->user_prm.bytes;

	if (!slave->gsd && !slave->has_dpv1_status)
		return guess_raw_base_ms(loader, draft);
	if (!draft->slave->user_prm.length || (!slave->has_dpv1_status && !supported))
		return 10;
	if (!slave->raw_user_prm && slave->gsd && slave->gsd->prm[GSD_PRM_USER].length) {
		if (watchdog_ns > fine_max_ns)
			*first &= ~DP_DPV1_WD_BASE_1MS;
		else if (supported && slave->watchdog_given && watchdog_ns % (10 * NS_PER_MS))
			*first |= DP_DPV1_WD_BASE_1MS;
	}
	return *first & DP_DPV1_WD_BASE_1MS ? 1 : 10;
}

static void take_watchdog_factors(struct loader *loader, struct draft *draft)
{
	struct plan_slave *slave = draft->slave;
	const struct value *factors = &draft->values[SLAVE_WATCHDOG_FACTORS],
			   *time = &draft->values[SLAVE_WATCHDOG];

	slave->watchdog_given = true;
	slave->watchdog_on = !time->valid;
	slave->watchdog = (struct dp_watchdog){ { factors->bytes[0], factors->bytes[1] },
						time->valid ? 10
							    : choose_base_ms(loader, draft, 0) };
	if (value_or(time, 0)) {
		message_error(loader->messages, time->node->at, "the watchdog is given twice");
		message_hint(loader->messages, "remove watchdog_factors:");
	}
}

static void choose_watchdog(struct loader *loader, struct draft *draft, uint64_t default_ns)
{
	struct plan_slave *slave = draft->slave;
	const struct value *given = &draft->values[SLAVE_WATCHDOG];
	uint64_t ns = value_or(given, (int64_t)default_ns);

	slave->watchdog_given = given->valid;
	slave->watchdog_on = ns > 0;
	slave->watchdog = dp_watchdog_for(ns, ns ? choose_base_ms(loader, draft, ns) : 10);
	if (given->valid && ns && ns < slave->watchdog.base_ms * NS_PER_MS) {
		message_error(loader->messages, given->node->at,
			      "the watchdog of %s counts in steps of 10 ms", slave->name);
		message_hint(loader->messages, "write 10ms or more");
	} else if (dp_watchdog_ms(slave->watchdog) * NS_PER_MS < ns) {
		message_error(loader->messages, draft_place(draft, SLAVE_WATCHDOG),
			      "%s needs a watchdog of %" PRIu64 " s, but counts only to %u s",
			      slave->name, divide_up(ns, NS_PER_S),
			      dp_watchdog_ms(slave->watchdog) / 1000);
		message_hint(loader->messages, "give a shorter watchdog:");
	}
}

void loader_set_watchdog(struct loader *loader, struct draft *draft, uint64_t default_ns)
{
	if (draft->values[SLAVE_WATCHDOG_FACTORS].valid)
		take_watchdog_factors(loader, draft);
	else
		choose_watchdog(loader, draft, default_ns);
}

static void check_watchdog(struct loader *loader, const struct draft *draft, uint64_t watchdog_ns)
{
	const struct plan *plan = loader->plan;
	struct arena *arena = loader->reader.arena;
	struct place at = draft_place(draft, SLAVE_WATCHDOG);
	uint64_t disturbed_ns = plan->cycle_ns + plan->dp.fdl.timing.dropout_ns;

	if (watchdog_ns <= plan->cycle_ns) {
		message_error(loader->messages, at,
			      "a watchdog of %s breaks watchdog > cycle time = %s",
			      text_duration(arena, watchdog_ns),
			      text_duration(arena, plan->cycle_ns));
		message_hint(loader->messages, "lengthen it, or remove it to have it computed");
	} else if (watchdog_ns <= disturbed_ns && plan->slave_count > 1) {
		message_warning(loader->messages, at,
				"a watchdog of %s can trip when another slave drops out, which "
				"stretches a cycle to %s",
				text_duration(arena, watchdog_ns),
				text_duration(arena, disturbed_ns));
		message_hint(loader->messages, "lengthen it, or lower adapter_latency");
	}
}

void loader_check_watchdogs(struct loader *loader, uint64_t default_watchdog_ns)
{
	struct plan *plan = loader->plan;
	const struct value *given = &loader->bus[BUS_DATA_CONTROL_TIME];
	uint64_t longest_ns = plan->slave_count ? 0 : default_watchdog_ns;

	FOR_EACH(draft, loader->drafts, plan->slave_count) {
		struct plan_slave *slave = draft->slave;
		uint64_t ns = slave->watchdog_on ? plan_watchdog_ms(slave) * NS_PER_MS
						 : default_watchdog_ns;

		if (slave->watchdog_on && slave->watchdog_given)
			check_watchdog(loader, draft, ns);
		slave->input_lifetime_ns = min_u64(ns, default_watchdog_ns);
		longest_ns = max_u64(longest_ns, ns);
	}
	plan->control_time_given = given->valid;
	plan->dp.data_control_time_ns = value_or(given,
						 (int64_t)dp_data_control_time_ns(longest_ns));
	/* A start-up takes four cycles, and the first exchange a fifth. */
	if (given->valid && plan->dp.data_control_time_ns < 6 * plan->cycle_ns) {
		message_error(loader->messages, given->node->at,
			      "this breaks data_control_time >= 6 cycles = %s",
			      text_duration(loader->reader.arena, 6 * plan->cycle_ns));
		message_hint(loader->messages, "lengthen it, or remove it to have it computed");
	}
}
