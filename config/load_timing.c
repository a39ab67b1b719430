/* Gathers what the bus timing depends on, and judges the user's overrides. */
#include <inttypes.h>

#include "base/text.h"
#include "config/loader.h"

enum {
	SLAVE_INTERVAL_UNIT_NS = 100000,
	TSLOT_USUAL_MAX = 16383,
	TTR_MAX = 16776960,
};

#define WATCHDOG_DEFAULT_MIN_NS (100 * NS_PER_MS)

static unsigned int rate_index(const struct loader *loader)
{
	return gsd_rate_index(loader->rate->gsd_name);
}

static void check_master_limit(struct loader *loader, enum gsd_keyword keyword, size_t amount,
			       const char *what, struct place at)
{
	const struct gsd *gsd = loader->plan->master_gsd;
	const struct gsd_setting *limit = gsd_use(gsd, keyword, 0, at, loader->messages);

	if (!limit || limit->doubt || amount <= (size_t)limit->number)
		return;
	message_error(loader->messages, at,
		      "too many %s: %zu, but the master's %s allows %" PRId64 " (%s)", what, amount,
		      gsd_name(gsd), limit->number, gsd_keywords[keyword].name);
	message_hint(loader->messages, "use fewer, or remove master_gsd:");
}

static void read_master_gsd(struct loader *loader, struct timing_input *input)
{
	static const struct {
		enum gsd_keyword keyword;
		enum timing_parameter parameter;
	} sources[] = { { GSD_TRDY, TIMING_TRDY },
			{ GSD_TSET, TIMING_TSET },
			{ GSD_TQUI, TIMING_TQUI },
			{ GSD_TSDI, TIMING_TSDI } };
	const struct node *name = loader->bus[BUS_MASTER_GSD].node;
	const struct gsd *gsd = loader_gsd(loader, name);

	if (gsd && !gsd_is_master(gsd)) {
		message_error(loader->messages, name->at, "%s describes a slave, not a master",
			      gsd_name(gsd));
		message_hint(loader->messages, "master_gsd takes a file with Station_Type = 1");
		return;
	}
	if (!gsd)
		return;
	loader->plan->master_gsd = gsd;
	loader_check_rate(loader, gsd, "the master", name->at);
	FOR_EACH(source, sources, ARRAY_SIZE(sources)) {
		const struct gsd_setting *setting = gsd_use(
			gsd, source->keyword, rate_index(loader), name->at, loader->messages);

		if (setting)
			input->given[source->parameter] = (struct timing_value){
				min_u64(setting->number, gsd_keywords[source->keyword].max),
				.source = TIMING_FROM_MASTER_GSD
			};
	}
	check_master_limit(loader, GSD_MAX_SLAVES_SUPP, loader->plan->slave_count, "slaves",
			   name->at);
	FOR_EACH(draft, loader->drafts, loader->plan->slave_count) {
		const uint8_t *bytes = draft->slave->settings->data_bytes;

		check_master_limit(loader, GSD_MAX_MASTER_INPUT_LEN, bytes[DP_INPUT], "input bytes",
				   draft->at);
		check_master_limit(loader, GSD_MAX_MASTER_OUTPUT_LEN, bytes[DP_OUTPUT],
				   "output bytes", draft->at);
		check_master_limit(loader, GSD_MAX_MASTER_DATA_LEN,
				   bytes[DP_INPUT] + bytes[DP_OUTPUT], "input and output bytes",
				   draft->at);
	}
}

/* Which of its interfaces a device uses is not known, so the slowest counts. */
static uint32_t interface_delay(const struct loader *loader, const struct gsd *gsd,
				enum gsd_keyword keyword)
{
	uint64_t longest = 0;

	FOR_EACH(interface, gsd->interfaces, gsd->interface_count)
		longest = max_u64(longest, gsd_number_at(interface, keyword, rate_index(loader)));
	return min_u64(longest, UINT16_MAX);
}

static void gather_slaves(struct loader *loader, struct timing_input *input)
{
	struct plan *plan = loader->plan;
	struct timing_exchange *exchanges = arena_alloc(loader->reader.arena,
							plan->slave_count * sizeof(*exchanges));
	uint32_t reaction_bits = 0;

	input->exchanges = exchanges;
	FOR_EACH(draft, loader->drafts, plan->slave_count) {
		const struct plan_slave *slave = draft->slave;

		exchanges[input->exchange_count++] = dp_exchange_size(slave->settings);
		if (!slave->gsd)
			continue;

		const struct gsd_setting *tsdr =
			gsd_use(slave->gsd, GSD_MAX_TSDR, rate_index(loader),
				draft_place(draft, SLAVE_GSD), loader->messages);
		uint64_t interval_ns =
			min_u64(draft_gsd_number(loader, draft, GSD_MIN_SLAVE_INTERVALL),
				UINT16_MAX) *
			SLAVE_INTERVAL_UNIT_NS;

		if (tsdr && tsdr->number > input->slave_max_tsdr_bits) {
			input->slave_max_tsdr_bits = min_u64(tsdr->number, UINT16_MAX);
			plan->slowest_slave = slave;
		}
		if (interval_ns > plan->dp.min_slave_interval_ns) {
			plan->dp.min_slave_interval_ns = interval_ns;
			plan->interval_slave = slave;
		}
		/* A signal may pass through every device, but only one reacts. */
		input->interface_delay_bits += interface_delay(loader, slave->gsd,
							       GSD_TRANSMISSION_DELAY);
		reaction_bits = max_u64(reaction_bits,
					interface_delay(loader, slave->gsd, GSD_REACTION_DELAY));
	}
	input->interface_delay_bits += reaction_bits;
}

static struct place override_place(const struct loader *loader, enum timing_parameter parameter)
{
	return loader->timing[parameter].node ? loader->timing[parameter].node->at : loader->bus_at;
}

static void judge_parameters(struct loader *loader, const struct bus_timing *timing)
{
	uint32_t tslot = bus_timing_bits(timing, TIMING_TSLOT);

	FOR_EACH(conflict, timing->conflicts, timing->conflict_count) {
		const char *name = timing_parameter_name(conflict->parameter);

		message_error(loader->messages, override_place(loader, conflict->parameter),
			      "%s %" PRId64 " breaks %s >= %s = %u", name,
			      loader->timing[conflict->parameter].number, name, conflict->formula,
			      conflict->least_bits);
		message_hint(loader->messages, "raise it, or remove it to have it computed");
	}
	if (bus_timing_bits(timing, TIMING_MIN_TSDR) > UINT8_MAX) {
		message_error(loader->messages, override_place(loader, TIMING_TQUI),
			      "tqui breaks tqui < min_tsdr <= 255");
		message_hint(loader->messages, "give a smaller one under timing:");
	}
	if (tslot > TSLOT_USUAL_MAX && loader->plan->dp.fdl.multi_master) {
		message_warning(loader->messages, override_place(loader, TIMING_TSLOT),
				"all masters need a tslot of %u, but most take at most 16383",
				tslot);
		message_hint(
			loader->messages,
			"use a lower baud rate, or a port that allows a lower adapter_latency");
	} else if (value_or(&loader->timing[TIMING_TSLOT], 0) > TSLOT_USUAL_MAX) {
		message_error(loader->messages, override_place(loader, TIMING_TSLOT),
			      "tslot %u breaks tslot <= 16383", tslot);
		message_hint(loader->messages, "to wait longer for replies, raise adapter_latency");
	}
	if (bus_timing_bits(timing, TIMING_TTR) > TTR_MAX && loader->plan->dp.fdl.multi_master) {
		message_warning(loader->messages, loader->bus_at,
				"all masters need a ttr of %u, but take at most %d",
				bus_timing_bits(timing, TIMING_TTR), TTR_MAX);
		message_hint(loader->messages, "give ttr under timing:, or lower other_masters");
	}
}

static void judge_cycle(struct loader *loader)
{
	struct plan *plan = loader->plan;
	struct arena *arena = loader->reader.arena;
	const struct value *interval = &loader->bus[BUS_MIN_SLAVE_INTERVAL],
			   *cycle = &loader->bus[BUS_CYCLE];

	if (interval->valid && (uint64_t)interval->number < plan->dp.min_slave_interval_ns) {
		message_error(
			loader->messages, interval->node->at,
			"this breaks min_slave_interval >= the Min_Slave_Intervall of %s = %s",
			plan->interval_slave->name,
			text_duration(arena, plan->dp.min_slave_interval_ns));
		message_hint(loader->messages, "raise it, or remove it");
	} else if (interval->valid) {
		plan->dp.min_slave_interval_ns = interval->number;
		plan->interval_slave = NULL;
	}
	plan->cycle_ns = max_u64(plan_cyclic_ns(plan), plan->dp.min_slave_interval_ns);
	if (cycle->valid && plan->dp.cycle_ns < plan->cycle_ns) {
		message_error(loader->messages, cycle->node->at,
			      "a cycle of %s is too short: these slaves need %s",
			      text_duration(arena, plan->dp.cycle_ns),
			      text_duration(arena, plan->cycle_ns));
		message_hint(loader->messages, "lengthen the cycle, or raise the baud rate");
	}
	plan->cycle_ns = max_u64(plan->cycle_ns, plan->dp.cycle_ns);
}

uint64_t loader_compute_timing(struct loader *loader)
{
	struct plan *plan = loader->plan;
	struct fdl_settings *fdl = &plan->dp.fdl;
	const struct value *bus = loader->bus;

	plan->latency_given = bus[BUS_ADAPTER_LATENCY].valid;
	plan->retries_given = bus[BUS_RETRIES].valid;
	fdl->retries = value_or(&bus[BUS_RETRIES], loader->rate->retries);
	fdl->latency_ns = value_or(&bus[BUS_ADAPTER_LATENCY],
				   (int64_t)port_kind_latency_ns(plan->port_kind, loader->rate));
	fdl->send_jitter_ns = min_u64(port_kind_send_jitter_ns(plan->port_kind), fdl->latency_ns);

	struct timing_input input = {
		.rate = loader->rate,
		.address = fdl->address,
		.retries = fdl->retries,
		.multi_master = fdl->multi_master,
		.latency_ns = fdl->latency_ns,
		.cable_length_m = value_or(&bus[BUS_CABLE_LENGTH], 0),
		.repeaters = value_or(&bus[BUS_REPEATERS], 0),
		.other_masters_ns = fdl->multi_master ? value_or(&bus[BUS_OTHER_MASTERS], 0) : 0,
	};

	if (bus[BUS_MASTER_GSD].valid)
		read_master_gsd(loader, &input);
	for (enum timing_parameter i = 0; i < TIMING_COUNT; i++)
		if (loader->timing[i].valid)
			input.given[i] = (struct timing_value){ loader->timing[i].number,
								.source = TIMING_FROM_USER };
	gather_slaves(loader, &input);
	bus_timing_compute(&input, &fdl->timing);
	judge_parameters(loader, &fdl->timing);
	judge_cycle(loader);

	/* An equidistant cycle that overruns waits for its next start. */
	uint64_t worst_ns = max_u64(fdl->timing.worst_cycle_ns, plan->dp.min_slave_interval_ns) +
			    plan->dp.cycle_ns;

	return max_u64(2 * worst_ns, WATCHDOG_DEFAULT_MIN_NS);
}
