/* The daemon's counters as a table, and for Prometheus. */
#include <string.h>

#include "dp/events.h"
#include "tools/ctl/commands.h"
#include "tools/ctl/describe.h"
#include "tools/ctl/table.h"

static const struct metric {
	const char *key, *help;
	bool per_slave;
} metrics[] = {
	{ "requests", "Requests sent, retries included", true },
	{ "retries", "Requests that were repeats", true },
	{ "timeouts", "Attempts without a usable reply", true },
	{ "checksum_errors", "Frames with a wrong checksum", true },
	{ "parity_errors", "Characters with a parity or framing error, and breaks", true },
	{ "framing_errors", "Frames that were malformed or cut short", true },
	{ "restarts", "Times that a slave left data exchange unasked", true },
	{ "exchanges", "Data exchanges that succeeded", true },
	{ "noise_bytes", "Bytes outside any frame", true },
	{ "cycles", "Polling cycles", false },
	{ "overruns", "Equidistant cycles that were missed", false },
	{ "unexpected_replies", "Replies that came late or twice", false },
	{ "echoes", "Own frames that the adapter returned", false },
	{ "tokens_received", "Tokens taken from other masters", false },
	{ "token_retries", "Tokens that had to be sent again", false },
	{ "tokens_claimed", "Tokens claimed after silence", false },
	{ "lost_events", "Events that the log and the watchers missed", false },
	{ "dropped_telegrams", "Telegrams that a trace missed", false },
};

enum {
	TABLE_METRICS = 7 /* the first ones are the table's columns */
};

static void add_row(struct ctl *ctl, struct table *table, const char *name, const json_t *counters)
{
	const json_t *reply_time = json_object_get(counters, "reply_time");

	table_cell(table, "%s", name);
	FOR_EACH(metric, metrics, TABLE_METRICS) {
		json_int_t count = json_integer_at(counters, metric->key);

		table_text(table, arena_printf(&ctl->arena, "%lld", count),
			   count && metric != metrics ? TONE_WARNING : TONE_PLAIN);
	}
	if (json_integer_at(reply_time, "count"))
		table_cell(table, "%s / %s", describe_us(&ctl->arena, reply_time, "mean_us"),
			   describe_us(&ctl->arena, reply_time, "max_us"));
	else
		table_cell(table, "-");
}

static void print_distribution(struct arena *arena, const char *name, const json_t *times)
{
	if (json_integer_at(times, "count"))
		print_line(stdout, "%s: min %s, median %s, p90 %s, p99 %s, p99.9 %s, max %s", name,
			   describe_us(arena, times, "min_us"), describe_us(arena, times, "p50_us"),
			   describe_us(arena, times, "p90_us"), describe_us(arena, times, "p99_us"),
			   describe_us(arena, times, "p999_us"),
			   describe_us(arena, times, "max_us"));
}

/* Measured where the clock telegram is written; the adapter adds its own. */
static void print_jitter(struct arena *arena, const json_t *slave, const json_t *lateness)
{
	double allowed_us = json_number_at(slave, "allowed_jitter_us");
	double jitter_us = json_number_at(lateness, "max_us") - json_number_at(lateness, "min_us");

	if (allowed_us > 0 && json_integer_at(lateness, "count"))
		print_line(stdout, "clock jitter: %s measured; %s tolerates %s%s",
			   text_duration(arena, (uint64_t)(jitter_us * NS_PER_US)),
			   json_text_at(slave, "name"),
			   describe_us(arena, slave, "allowed_jitter_us"),
			   jitter_us > allowed_us ? ", which is not met" : "");
}

static void print_stats(struct ctl *ctl, const json_t *stats)
{
	const json_t *bus = json_object_get(stats, "bus");
	struct table table = { .alignment = "lrrrrrrrl" };
	const char *rest = NULL;
	json_t *slave;
	size_t index;

	table_heading(&table, "SLAVE,REQUESTS,RETRIES,TIMEOUTS,CHECKSUM,PARITY,FRAMING,RESTARTS,"
			      "REPLY MEAN / MAX");
	json_array_foreach(json_object_get(stats, "slaves"), index, slave)
		add_row(ctl, &table, json_text_at(slave, "name"), slave);
	add_row(ctl, &table, "(bus)", bus);
	table_print(&table);
	putchar('\n');
	FOR_EACH(metric, metrics + TABLE_METRICS, ARRAY_SIZE(metrics) - TABLE_METRICS)
		if (json_integer_at(bus, metric->key) || strcmp(metric->key, "overruns") == 0)
			arena_join(&ctl->arena, &rest, "%s %lld", metric->key,
				   json_integer_at(bus, metric->key));
	print_line(stdout, "%s", rest);
	print_distribution(&ctl->arena, "cycle time", json_object_get(bus, "cycle_time"));
	print_distribution(&ctl->arena, "late starts", json_object_get(bus, "lateness"));
	json_array_foreach(json_object_get(stats, "slaves"), index, slave)
		print_jitter(&ctl->arena, slave, json_object_get(bus, "lateness"));
}

static const char *label(struct arena *arena, const char *name, const char *value)
{
	char *escaped = arena_alloc(arena, 2 * strlen(value) + 1), *end = escaped;

	for (; *value; value++) {
		if (strchr("\"\\\n", *value))
			*end++ = '\\';
		*end++ = *value == '\n' ? 'n' : *value;
	}
	return arena_printf(arena, "%s=\"%s\"", name, escaped);
}

static double seconds(const json_t *times, const char *key)
{
	return json_number_at(times, key) / 1e6;
}

static void print_family(const char *name, const char *suffix, const char *type, const char *help)
{
	printf("# HELP profibus_%s%s %s.\n# TYPE profibus_%s%s %s\n", name, suffix, help, name,
	       suffix, type);
}

static void print_summary(const char *name, const char *labels, const json_t *times)
{
	static const char *const quantiles[][2] = { { "0.5", "p50_us" },
						    { "0.9", "p90_us" },
						    { "0.99", "p99_us" },
						    { "0.999", "p999_us" } };
	json_int_t count = json_integer_at(times, "count");

	for (size_t i = 0; i < ARRAY_SIZE(quantiles) && count && json_object_get(times, "p50_us");
	     i++)
		printf("profibus_%s{%s,quantile=\"%s\"} %.9g\n", name, labels, quantiles[i][0],
		       seconds(times, quantiles[i][1]));
	printf("profibus_%s_sum{%s} %.9g\n", name, labels,
	       seconds(times, "mean_us") * (double)count);
	printf("profibus_%s_count{%s} %lld\n", name, labels, count);
}

static void print_slave_metrics(struct arena *arena, const char *bus, const json_t *slaves)
{
	const char **labels = arena_alloc(arena, json_array_size(slaves) * sizeof(*labels));
	json_t *slave;
	size_t index;

	print_family("slave_up", "", "gauge", "Whether the slave exchanges data");
	json_array_foreach(slaves, index, slave) {
		labels[index] = arena_printf(arena, "%s,%s,address=\"%lld\"", bus,
					     label(arena, "slave", json_text_at(slave, "name")),
					     json_integer_at(slave, "address"));
		printf("profibus_slave_up{%s} %d\n", labels[index],
		       strcmp(json_text_at(slave, "state"),
			      dp_state_names[DP_STATE_DATA_EXCHANGE]) == 0);
	}
	for (const struct metric *metric = metrics; metric->per_slave; metric++) {
		print_family(arena_printf(arena, "slave_%s", metric->key), "_total", "counter",
			     metric->help);
		json_array_foreach(slaves, index, slave)
			printf("profibus_slave_%s_total{%s} %lld\n", metric->key, labels[index],
			       json_integer_at(slave, metric->key));
	}
	print_family("slave_reply_seconds", "", "summary",
		     "From writing a request to having read its reply");
	json_array_foreach(slaves, index, slave)
		print_summary("slave_reply_seconds", labels[index],
			      json_object_get(slave, "reply_time"));
}

static void print_prometheus(struct ctl *ctl, const json_t *stats)
{
	const json_t *counters = json_object_get(stats, "bus");
	const char *bus = label(&ctl->arena, "bus", json_text_at(stats, "name"));

	print_family("mode", "", "gauge", "The master's mode");
	FOR_EACH(mode, dp_mode_names, DP_MODE_COUNT)
		printf("profibus_mode{%s,mode=\"%s\"} %d\n", bus, *mode,
		       strcmp(*mode, json_text_at(stats, "mode")) == 0);
	FOR_EACH(metric, metrics, ARRAY_SIZE(metrics)) {
		print_family(metric->key, "_total", "counter", metric->help);
		printf("profibus_%s_total{%s} %lld\n", metric->key, bus,
		       json_integer_at(counters, metric->key));
	}
	print_family("cycle_seconds", "", "summary", "From the start of one cycle to the next");
	print_summary("cycle_seconds", bus, json_object_get(counters, "cycle_time"));
	print_family("cycle_lateness_seconds", "", "summary", "How late equidistant cycles start");
	print_summary("cycle_lateness_seconds", bus, json_object_get(counters, "lateness"));
	print_slave_metrics(&ctl->arena, bus, json_object_get(stats, "slaves"));
}

int run_stats(struct ctl *ctl)
{
	if (ctl->json && ctl_option(ctl, OPTION_PROMETHEUS))
		return ctl_usage(ctl, "give either --json or --prometheus");
	return ctl_run(ctl, "GetStats", NULL,
		       ctl_option(ctl, OPTION_PROMETHEUS) ? print_prometheus : print_stats);
}
