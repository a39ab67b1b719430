/* The bus thread's counters as JSON. */
#include "base/json.h"
#include "daemon/methods.h"
#include "daemon/slaves.h"

struct counter_field {
	const char *name;
	const struct counter *counter;
};

static json_t *microseconds(uint64_t ns)
{
	return json_real((double)ns / NS_PER_US);
}

static json_t *describe_durations(const struct durations *durations)
{
	uint64_t count = counter_get(&durations->count);

	return JSON_OBJECT({
		{ "count", json_integer(count) },
		{ "min_us", microseconds(counter_get(&durations->min_ns)) },
		{ "mean_us", microseconds(counter_get(&durations->sum_ns) / max_u64(count, 1)) },
		{ "max_us", microseconds(counter_get(&durations->max_ns)) },
	});
}

static json_t *describe_histogram(const struct histogram *histogram)
{
	static const struct {
		const char *name;
		double fraction;
	} percentiles[] = {
		{ "p50_us", 0.5 }, { "p90_us", 0.9 }, { "p99_us", 0.99 }, { "p999_us", 0.999 }
	};
	json_t *object = describe_durations(&histogram->all), *buckets = json_array();

	FOR_EACH(percentile, percentiles, ARRAY_SIZE(percentiles))
		json_object_set_new(
			object, percentile->name,
			microseconds(histogram_percentile_ns(histogram, percentile->fraction)));
	for (size_t i = 0; i < HISTOGRAM_BUCKETS; i++) {
		json_int_t count = (json_int_t)counter_get(&histogram->buckets[i]);

		if (count)
			json_array_append_new(buckets,
					      json_pack("{so sI}", "up_to_us",
							microseconds(histogram_bucket_limit_ns(i)),
							"count", count));
	}
	json_object_set_new(object, "buckets", buckets);
	return object;
}

/* Adds to the members that are there. */
static void add_counters(json_t *object, const struct counter_field *fields, size_t count)
{
	FOR_EACH(field, fields, count) {
		json_int_t before = json_integer_at(object, field->name);

		json_object_set_new(object, field->name,
				    json_integer(before + (json_int_t)counter_get(field->counter)));
	}
}

static void add_traffic(json_t *object, const struct dp_stats *stats, uint8_t address)
{
	const struct fdl_peer_stats *peer = &stats->fdl.peers[address];
	const struct counter_field fields[] = {
		{ "exchanges", &stats->slaves[address].exchanges },
		{ "requests", &peer->requests },
		{ "retries", &peer->retries },
		{ "timeouts", &peer->timeouts },
		{ "restarts", &stats->slaves[address].restarts },
	};

	add_counters(object, fields, ARRAY_SIZE(fields));
}

static void add_errors(json_t *object, const struct fdl_errors *errors)
{
	const struct counter_field fields[] = {
		{ "checksum_errors", &errors->checksum },
		{ "parity_errors", &errors->parity },
		{ "framing_errors", &errors->framing },
		{ "noise_bytes", &errors->noise_bytes },
	};

	add_counters(object, fields, ARRAY_SIZE(fields));
}

static void merge_durations(struct durations *sum, const struct durations *part)
{
	if (!counter_get(&part->count))
		return;
	if (!counter_get(&sum->count) || counter_get(&part->min_ns) < counter_get(&sum->min_ns))
		counter_set(&sum->min_ns, counter_get(&part->min_ns));
	counter_set(&sum->max_ns, max_u64(counter_get(&sum->max_ns), counter_get(&part->max_ns)));
	counter_add(&sum->sum_ns, counter_get(&part->sum_ns));
	counter_add(&sum->count, counter_get(&part->count));
}

static json_t *describe_bus(const struct daemon *daemon)
{
	const struct dp_stats *stats = &daemon->image->stats;
	const struct counter lost = { bus_thread_lost_events(daemon->bus) };
	const struct counter dropped = { daemon->dropped_telegrams };
	const struct counter_field fields[] = {
		{ "cycles", &stats->cycles },
		{ "overruns", &stats->overruns },
		{ "unexpected_replies", &stats->fdl.unexpected_replies },
		{ "echoes", &stats->fdl.echoes },
		{ "tokens_received", &stats->fdl.tokens_received },
		{ "token_retries", &stats->fdl.token_retries },
		{ "tokens_claimed", &stats->fdl.tokens_claimed },
		{ "lost_events", &lost },
		{ "dropped_telegrams", &dropped },
	};
	struct durations reply_time = { 0 };
	json_t *bus = json_object();

	add_counters(bus, fields, ARRAY_SIZE(fields));
	/* Removed slaves stay in the sums, so these never fall. Empty addresses are left out. */
	for (unsigned int address = 0; address < FDL_ADDRESS_COUNT; address++) {
		if (address == daemon->plan->dp.fdl.address || daemon->slaves[address].plan ||
		    counter_get(&stats->slaves[address].exchanges)) {
			add_traffic(bus, stats, address);
			merge_durations(&reply_time, &stats->fdl.peers[address].reply_time);
		}
	}
	add_errors(bus, &stats->fdl.errors);
	json_object_set_new(bus, "reply_time", describe_durations(&reply_time));
	json_object_set_new(bus, "cycle_time", describe_histogram(&stats->cycle_time));
	json_object_set_new(bus, "lateness", describe_histogram(&stats->lateness));
	return bus;
}

void method_get_stats(struct client *client, json_t *parameters UNUSED)
{
	struct daemon *daemon = client->daemon;
	const struct dp_stats *stats = &daemon->image->stats;
	json_t *slaves = json_array();

	FOR_EACH_SLAVE_OF(slave, daemon) {
		uint8_t address = slave->settings->address;
		struct dp_status status;

		slave_status(daemon, slave, &status);

		json_t *entry = JSON_OBJECT({
			{ "name", json_text(slave->name) },
			{ "address", json_integer(address) },
			{ "state", json_text(dp_state_names[status.state]) },
			{ "allowed_jitter_us", slave->isochronous.jitter_ns
						       ? microseconds(slave->isochronous.jitter_ns)
						       : json_null() },
		});

		add_traffic(entry, stats, address);
		add_errors(entry, &stats->fdl.peers[address].errors);
		json_object_set_new(entry, "reply_time",
				    describe_durations(&stats->fdl.peers[address].reply_time));
		json_array_append_new(slaves, entry);
	}
	call_reply(client,
		   JSON_OBJECT({
			   { "name", json_text(daemon->options.name) },
			   { "mode", json_text(dp_mode_names[atomic_load(&daemon->image->mode)]) },
			   { "bus", describe_bus(daemon) },
			   { "slaves", slaves },
		   }));
}
