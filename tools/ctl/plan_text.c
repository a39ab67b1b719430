/* The bus timing, and the cycle as a timeline. */
#include <string.h>

#include "base/text.h"
#include "tools/ctl/plan_views.h"
#include "tools/ctl/table.h"

enum {
	TIMELINE_WIDTH = 48,
};

static void add_time_row(struct table *table, const char *name, uint64_t ns, const char *source)
{
	table_cell(table, "%s", name);
	table_cell(table, "%s", "");
	table_cell(table, "%s", text_duration(&table->arena, ns));
	table_cell(table, "%s", source);
}

static void print_timing(const struct plan *plan, struct arena *arena)
{
	const struct dp_settings *dp = &plan->dp;
	const struct bus_timing *timing = &dp->fdl.timing;
	struct table table = { .alignment = "lrrl", .indent = 2 };
	const char *interval = dp->min_slave_interval_ns ? "the YAML" : "no GSD asks for one";

	if (plan->interval_slave)
		interval = arena_printf(arena, "Min_Slave_Intervall of %s",
					plan->interval_slave->name);
	table_heading(&table, "TIMING,BITS,TIME,FROM");
	for (enum timing_parameter i = 0; i < TIMING_COUNT; i++) {
		table_cell(&table, "%s", timing_parameter_name(i));
		table_cell(&table, "%u", bus_timing_bits(timing, i));
		table_cell(&table, "%s", text_duration(arena, bus_timing_ns(timing, i)));
		table_cell(&table, "%s", plan_timing_source(plan, i, arena));
	}
	add_time_row(&table, "min_slave_interval", dp->min_slave_interval_ns, interval);
	add_time_row(&table, "adapter_latency", dp->fdl.latency_ns,
		     plan->latency_given ? "the YAML"
					 : arena_printf(arena, "the default for %s",
							port_kind_name(plan->port_kind)));
	add_time_row(&table, "reply timeout", fdl_answer_wait_ns(&dp->fdl),
		     arena_printf(arena, "tslot%s, from the request's end; %u %s (%s)",
				  dp->fdl.multi_master ? "" : " + adapter_latency", dp->fdl.retries,
				  dp->fdl.retries == 1 ? "retry" : "retries",
				  plan->retries_given ? "the YAML" : "the DP profile"));
	add_time_row(&table, "data_control_time", dp->data_control_time_ns,
		     plan->control_time_given ? "the YAML" : "6 x the longest watchdog");
	table_print(&table);
	if (dp->fdl.multi_master)
		print_line(stdout,
			   "  Set on all other masters: Tslot %u, Ttr %u, min Tsdr %u, max Tsdr "
			   "%u, HSA %u, gap factor %u.",
			   bus_timing_bits(timing, TIMING_TSLOT),
			   bus_timing_bits(timing, TIMING_TTR),
			   bus_timing_bits(timing, TIMING_MIN_TSDR),
			   bus_timing_bits(timing, TIMING_MAX_TSDR), dp->fdl.hsa,
			   dp->fdl.gap_factor);
}

static void add_bar(struct table *table, const char *name, uint64_t start_ns, uint64_t ns,
		    uint64_t cycle_ns, char ink)
{
	char bar[TIMELINE_WIDTH + 1] = "";
	size_t first = min_u64(start_ns * TIMELINE_WIDTH / cycle_ns, TIMELINE_WIDTH - 1);
	size_t end = min_u64(max_u64((start_ns + ns) * TIMELINE_WIDTH / cycle_ns, first + 1),
			     TIMELINE_WIDTH);

	memset(bar, ' ', TIMELINE_WIDTH);
	memset(bar + first, ink, end - first);
	table_cell(table, "%s", name);
	table_cell(table, "%s", text_duration(&table->arena, ns));
	table_cell(table, "%.0f %%", 100.0 * (double)ns / (double)cycle_ns);
	table_cell(table, "|%s|", bar);
}

static void print_cycle(const struct plan *plan, struct arena *arena)
{
	struct table table = { .alignment = "lrrl", .indent = 2 };
	uint64_t at_ns = plan_cyclic_ns(plan) - plan->dp.fdl.timing.exchanges_ns;

	putchar('\n');
	print_line(stdout, "Expected cycle time: %s%s", text_duration(arena, plan->cycle_ns),
		   plan->dp.cycle_ns ? ", equidistant" : " on the wire");
	if (at_ns)
		add_bar(&table, "(clock)", 0, at_ns, plan->cycle_ns, '#');
	FOR_EACH(slave, plan->slaves, plan->slave_count) {
		add_bar(&table, slave->name, at_ns, plan_exchange_ns(plan, slave), plan->cycle_ns,
			'#');
		at_ns += plan_exchange_ns(plan, slave);
	}
	if (plan->cycle_ns > at_ns)
		add_bar(&table, plan->dp.cycle_ns ? "(spare)" : "(min_slave_interval)", at_ns,
			plan->cycle_ns - at_ns, plan->cycle_ns, '.');
	table_print(&table);
	print_line(stdout, "  The host and the adapter add their delay to each exchange%s.",
		   plan->dp.fdl.multi_master ? ", and the other masters their turns" : "");
	print_line(stdout, "  Worst case, with every retry and timeout: %s.",
		   text_duration(arena, plan->dp.fdl.timing.worst_cycle_ns));
}

void plan_print(const struct plan *plan, struct arena *arena)
{
	print_line(stdout, "Bus on %s at %sbit/s: master %u, mode %s", plan->device,
		   plan->dp.fdl.timing.rate->name, plan->dp.fdl.address, dp_mode_names[plan->mode]);
	print_timing(plan, arena);
	FOR_EACH(slave, plan->slaves, plan->slave_count)
		plan_print_slave(slave, arena);
	print_cycle(plan, arena);
}
