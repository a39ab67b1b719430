#include "tools/ctl/plan_views.h"

const char *plan_timing_source(const struct plan *plan, enum timing_parameter parameter,
			       struct arena *arena)
{
	const struct timing_value *value = &plan->dp.fdl.timing.values[parameter];

	switch (value->source) {
	case TIMING_FROM_USER:
		return "the YAML";
	case TIMING_FROM_MASTER_GSD:
		return arena_printf(arena, "the master's GSD, %s", gsd_name(plan->master_gsd));
	case TIMING_FROM_SLAVE:
		return arena_printf(arena, "MaxTsdr of %s, in %s", plan->slowest_slave->name,
				    gsd_name(plan->slowest_slave->gsd));
	case TIMING_FROM_FORMULA:
		return value->formula;
	default:
		return "the DP profile";
	}
}

int64_t plan_field_value(const struct plan_slave *slave, const struct gsd_field *field)
{
	const uint8_t *bytes = field->kind == GSD_PRM_EXTENDED ? slave->layout.extended_prm.bytes
							       : slave->user_prm.bytes;

	return gsd_parameter_get(field->entry->parameter, bytes + field->offset);
}

uint64_t plan_exchange_ns(const struct plan *plan, const struct plan_slave *slave)
{
	const struct bus_timing *timing = &plan->dp.fdl.timing;

	return baud_bits_to_ns(timing->rate,
			       bus_timing_exchange_bits(timing, dp_exchange_size(slave->settings),
							TIMING_MIN_TSDR));
}
