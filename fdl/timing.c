#include "fdl/timing.h"

#include "fdl/frame.h"

enum {
	TSYN_BITS = 33,
	PROFILE_MIN_TSDR_BITS = 11,
	PROFILE_TRDY_BITS = 11,
	TTR_MIN_BITS = 256,
	CABLE_NS_PER_M = 5,
	/* An allowance: makers publish no common figure. */
	REPEATER_BITS = 2,
	GLOBAL_CONTROL_SIZE = 13,
};

const char *timing_parameter_name(enum timing_parameter parameter)
{
	static const char *const names[TIMING_COUNT] = {
		[TIMING_TSET] = "tset",		[TIMING_TQUI] = "tqui",
		[TIMING_TRDY] = "trdy",		[TIMING_TSDI] = "tsdi",
		[TIMING_TTD] = "ttd",		[TIMING_MIN_TSDR] = "min_tsdr",
		[TIMING_MAX_TSDR] = "max_tsdr", [TIMING_TID1] = "tid1",
		[TIMING_TID2] = "tid2",		[TIMING_TSLOT] = "tslot",
		[TIMING_TTO] = "tto",		[TIMING_TTR] = "ttr",
	};

	return names[parameter];
}

static struct timing_value profile(uint32_t bits)
{
	return (struct timing_value){ .bits = bits, .source = TIMING_FROM_PROFILE };
}

static struct timing_value formula(uint64_t bits, const char *text)
{
	return (struct timing_value){ min_u64(bits, UINT32_MAX), TIMING_FROM_FORMULA, text };
}

static struct timing_value larger(struct timing_value a, struct timing_value b)
{
	return b.bits > a.bits ? b : a;
}

/* A given value stands if it reaches `least`. Otherwise `usual` does, raised to `least`. */
static uint32_t settle(const struct timing_input *input, struct bus_timing *timing,
		       enum timing_parameter parameter, struct timing_value usual,
		       struct timing_value least)
{
	struct timing_value value = input->given[parameter];

	if (value.source == TIMING_UNSET)
		value = usual;
	else if (value.bits < least.bits)
		timing->conflicts[timing->conflict_count++] =
			(struct timing_conflict){ parameter, least.bits, least.formula };
	timing->values[parameter] = larger(value, least);
	return timing->values[parameter].bits;
}

static void settle_delays(const struct timing_input *input, struct bus_timing *timing)
{
	const struct baud_rate *rate = input->rate;
	const struct timing_value any = { 0 };
	uint64_t line_bits = baud_ns_to_bits(rate, input->cable_length_m * CABLE_NS_PER_M) +
			     input->repeaters * REPEATER_BITS + input->interface_delay_bits;

	settle(input, timing, TIMING_TSET, profile(rate->tset_bits), any);
	uint32_t tqui = settle(input, timing, TIMING_TQUI, profile(rate->tqui_bits), any);
	uint32_t trdy = settle(input, timing, TIMING_TRDY, profile(PROFILE_TRDY_BITS), any);

	settle(input, timing, TIMING_TSDI, profile(0), any);
	settle(input, timing, TIMING_TTD, formula(line_bits, "cable + repeaters + interfaces"),
	       any);

	uint32_t min_tsdr = settle(input, timing, TIMING_MIN_TSDR, profile(PROFILE_MIN_TSDR_BITS),
				   larger(formula(trdy, "trdy"), formula(tqui + 1, "tqui + 1")));
	struct timing_value slowest = { input->slave_max_tsdr_bits, TIMING_FROM_SLAVE,
					"the slowest slave's MaxTsdr" };

	settle(input, timing, TIMING_MAX_TSDR, profile(rate->max_tsdr_bits),
	       larger(slowest, formula(min_tsdr + 1, "min_tsdr + 1")));
}

static void settle_idle_and_slot_times(const struct timing_input *input, struct bus_timing *timing)
{
	const struct timing_value *values = timing->values;
	uint32_t margin = 2 + 2 * values[TIMING_TSET].bits + values[TIMING_TQUI].bits;
	struct timing_value sync = formula(TSYN_BITS + margin, "35 + 2 tset + tqui");
	struct timing_value idle1 =
		larger(larger(sync, formula(values[TIMING_MIN_TSDR].bits, "min_tsdr")),
		       formula(values[TIMING_TSDI].bits, "tsdi"));
	struct timing_value idle2 = larger(sync, formula(values[TIMING_MAX_TSDR].bits, "max_tsdr"));
	uint32_t tid1 = settle(input, timing, TIMING_TID1, idle1, idle1);

	settle(input, timing, TIMING_TID2, idle2, idle2);

	uint64_t around = 2 * values[TIMING_TTD].bits + FDL_CHARACTER_BITS + margin;
	struct timing_value slot =
		larger(formula(values[TIMING_MAX_TSDR].bits + around,
			       "max_tsdr + 2 ttd + 13 + 2 tset + tqui"),
		       formula(tid1 + around, "tid1 + 2 ttd + 13 + 2 tset + tqui"));

	/* Other masters wait one slot time for this host to answer them or to use the token. */
	if (input->multi_master)
		slot = larger(slot, formula(tid1 + around +
						    baud_ns_to_bits(input->rate, input->latency_ns),
					    "adapter_latency + tid1 + 2 ttd + 13 + 2 tset + tqui"));

	uint64_t tslot = settle(input, timing, TIMING_TSLOT, profile(input->rate->tslot_bits),
				slot);
	struct timing_value timeout = formula((6 + 2 * input->address) * tslot,
					      "(6 + 2 address) tslot");

	settle(input, timing, TIMING_TTO, timeout, timeout);
}

uint32_t bus_timing_publisher_tsdr_bits(const struct bus_timing *timing)
{
	return max_u64(bus_timing_bits(timing, TIMING_MIN_TSDR),
		       TSYN_BITS + 4 + 2 * bus_timing_bits(timing, TIMING_TSET) +
			       bus_timing_bits(timing, TIMING_TQUI));
}

uint64_t bus_timing_broadcast_bits(const struct bus_timing *timing)
{
	return GLOBAL_CONTROL_SIZE * FDL_CHARACTER_BITS + bus_timing_bits(timing, TIMING_TID2);
}

uint64_t bus_timing_exchange_bits(const struct bus_timing *timing, struct timing_exchange exchange,
				  enum timing_parameter tsdr)
{
	return (exchange.request + exchange.reply) * FDL_CHARACTER_BITS +
	       max_u64(bus_timing_bits(timing, tsdr),
		       exchange.overheard ? bus_timing_publisher_tsdr_bits(timing) : 0) +
	       2 * bus_timing_bits(timing, TIMING_TTD) + bus_timing_bits(timing, TIMING_TID1);
}

/* An attempt that gets no reply, or a damaged one of full length. */
static uint64_t failed_bits(const struct bus_timing *timing, struct timing_exchange exchange)
{
	return bus_timing_exchange_bits(timing, exchange, TIMING_TSLOT);
}

static void settle_rotation(const struct timing_input *input, struct bus_timing *timing)
{
	const struct timing_exchange gap_poll = { FDL_SD1_SIZE, .reply = FDL_SD1_SIZE };
	const struct timing_exchange acyclic = { FDL_FRAME_MAX, .reply = FDL_FRAME_MAX };
	uint64_t usual = 0, longest = 0, attempts = 1 + input->retries;
	uint64_t worst = failed_bits(timing, gap_poll) +
			 bus_timing_exchange_bits(timing, acyclic, TIMING_MAX_TSDR) +
			 bus_timing_broadcast_bits(timing) + FDL_TOKEN_SIZE * FDL_CHARACTER_BITS +
			 bus_timing_bits(timing, TIMING_TID1);

	FOR_EACH(exchange, input->exchanges, input->exchange_count) {
		usual += bus_timing_exchange_bits(timing, *exchange, TIMING_MIN_TSDR);
		worst += bus_timing_exchange_bits(timing, *exchange, TIMING_MAX_TSDR) +
			 input->retries * failed_bits(timing, *exchange);
		longest = max_u64(longest, failed_bits(timing, *exchange));
	}

	uint64_t others = baud_ns_to_bits(input->rate, input->other_masters_ns);

	if (input->multi_master)
		worst += others ? others : worst;
	settle(input, timing, TIMING_TTR,
	       formula(worst, "all telegrams with retries, GAP poll, Global_Control, one acyclic"),
	       formula(max_u64(usual + others, TTR_MIN_BITS), "one rotation without retries"));

	/* Two more waits than the slaves': the GAP poll or a probe, and the acyclic transfer. */
	uint64_t waits = input->exchange_count * attempts + 2;

	timing->exchanges_ns = baud_bits_to_ns(input->rate, usual);
	timing->worst_cycle_ns = baud_bits_to_ns(input->rate, worst) + waits * input->latency_ns;
	/* The others may use up Ttr, and one of them may die holding the token. */
	if (input->multi_master)
		timing->worst_cycle_ns = max_u64(timing->worst_cycle_ns,
						 bus_timing_ns(timing, TIMING_TTR)) +
					 bus_timing_ns(timing, TIMING_TTO);
	timing->dropout_ns = attempts * (baud_bits_to_ns(input->rate, longest) + input->latency_ns);
}

void bus_timing_compute(const struct timing_input *input, struct bus_timing *timing)
{
	*timing = (struct bus_timing){ .rate = input->rate };
	settle_delays(input, timing);
	settle_idle_and_slot_times(input, timing);
	settle_rotation(input, timing);
}
