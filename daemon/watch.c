#include "daemon/watch.h"

#include <string.h>

#include "base/clock.h"
#include "base/json.h"
#include "config/explain.h"
#include "daemon/methods.h"
#include "daemon/report.h"
#include "daemon/slaves.h"

enum topic {
	TOPIC_INPUTS,
	TOPIC_STATE,
	TOPIC_DIAGNOSIS,
	TOPIC_ALARM,
	TOPIC_BUS,
	TOPIC_COUNT,
};

static const char *const topic_names[TOPIC_COUNT] = { "inputs", "state", "diagnosis", "alarm",
						      "bus" };

struct watcher {
	struct stream stream;
	bool topics[TOPIC_COUNT];
	bool addresses[FDL_ADDRESS_COUNT];
	struct sent_inputs {
		bool valid;
		struct dp_bytes bytes;
	} inputs[FDL_ADDRESS_COUNT]; /* as last sent */
	uint64_t lost;
	uint64_t synced_ns; /* what happened before this is in the values that it got */
};

static json_t *new_event(const char *name, const struct plan_slave *slave, uint64_t time_ns)
{
	json_t *event = json_pack("{ss sf}", "event", name, "time", clock_to_unix_s(time_ns));

	if (slave) {
		json_object_set_new(event, "slave", json_string(slave->name));
		json_object_set_new(event, "address", json_integer(slave->settings->address));
	}
	return event;
}

static json_t *with(json_t *event, json_t *members)
{
	json_object_update_new(event, members);
	return event;
}

/* Without `inputs`, they are not valid. */
static json_t *inputs_event(const struct plan_slave *slave, const struct dp_bytes *inputs,
			    uint64_t time_ns)
{
	static const uint8_t zeros[DP_DATA_MAX];

	return with(new_event("inputs", slave, time_ns),
		    json_pack("{so sb}", "inputs",
			      json_hex(inputs ? inputs->bytes : zeros,
				       slave->settings->data_bytes[DP_INPUT]),
			      "valid", inputs != NULL));
}

static json_t *state_event(const struct plan_slave *slave, const struct dp_status *status,
			   uint64_t time_ns)
{
	struct arena arena = { 0 };
	json_t *members = json_pack("{ss ss?}", "state", dp_state_names[status->state], "reason",
				    explain_status(slave, status, &arena));

	arena_release(&arena);
	return with(new_event("state", slave, time_ns), members);
}

static json_t *diagnosis_event(const struct plan_slave *slave, const struct dp_bytes *raw,
			       uint64_t time_ns)
{
	struct gsd_diag_context context = plan_diag_context(slave);
	struct arena arena = { 0 };
	struct gsd_diag_messages explained = gsd_diagnosis_explain(&context, raw->bytes,
								   raw->length, &arena);
	json_t *messages = json_array();

	FOR_EACH(message, explained.items, explained.count)
		json_array_append_new(messages, json_text(message->text));
	arena_release(&arena);
	return with(new_event("diagnosis", slave, time_ns),
		    json_pack("{so so}", "raw", json_hex(raw->bytes, raw->length), "messages",
			      messages));
}

static json_t *bus_event(const struct daemon *daemon, enum dp_mode mode, uint64_t time_ns)
{
	return with(new_event("bus", NULL, time_ns),
		    json_pack("{ss ss}", "mode", dp_mode_names[mode], "access",
			      report_access_name(daemon)));
}

static void send_present_values(struct client *client, struct watcher *watcher)
{
	struct daemon *daemon = client->daemon;
	uint64_t now_ns = watcher->synced_ns = clock_now_ns();

	if (watcher->topics[TOPIC_BUS])
		call_continue(client, bus_event(daemon, daemon->image->mode, now_ns));
	FOR_EACH_SLAVE_OF(slave, daemon) {
		struct sent_inputs *sent = &watcher->inputs[slave->settings->address];
		struct dp_status status;
		struct dp_bytes bytes;

		if (!watcher->addresses[slave->settings->address])
			continue;
		slave_status(daemon, slave, &status);
		if (watcher->topics[TOPIC_STATE])
			call_continue(client, state_event(slave, &status, now_ns));
		sent->valid = slave_inputs(daemon, slave, &sent->bytes);
		if (watcher->topics[TOPIC_INPUTS])
			call_continue(client, inputs_event(slave, sent->valid ? &sent->bytes : NULL,
							   now_ns));
		slave_diagnosis(daemon, slave, &bytes);
		if (watcher->topics[TOPIC_DIAGNOSIS])
			call_continue(client, diagnosis_event(slave, &bytes, now_ns));
	}
	call_continue(client, new_event("synced", NULL, now_ns));
}

static void catch_up(struct client *client)
{
	struct watcher *watcher = (struct watcher *)client->stream;

	if (!watcher->lost)
		return;
	call_continue(client, with(new_event("lost", NULL, clock_now_ns()),
				   json_pack("{sI}", "count", (json_int_t)watcher->lost)));
	watcher->lost = 0;
	send_present_values(client, watcher);
}

static struct watcher *watcher_of(const struct client *client)
{
	return client->stream && client->stream->drained == catch_up
		       ? (struct watcher *)client->stream
		       : NULL;
}

/* Whether a watcher wants this and can take it now. `slave` may be NULL. */
static bool takes(struct client *client, enum topic topic, const struct plan_slave *slave,
		  uint64_t time_ns)
{
	struct watcher *watcher = watcher_of(client);

	if (!watcher || !watcher->topics[topic] ||
	    (slave && !watcher->addresses[slave->settings->address]) ||
	    time_ns < watcher->synced_ns)
		return false;
	watcher->lost += watcher->lost || client_is_congested(client);
	return !watcher->lost;
}

static json_t *describe(const struct daemon *daemon, enum topic topic,
			const struct plan_slave *slave, const struct bus_event *event)
{
	bool from_master = event->type == BUS_EVENT_MASTER;

	switch (topic) {
	case TOPIC_INPUTS:
		return inputs_event(slave, from_master ? NULL : &event->inputs.bytes,
				    event->time_ns);
	case TOPIC_STATE:
		return state_event(slave, &event->master.status, event->time_ns);
	case TOPIC_DIAGNOSIS:
		return diagnosis_event(slave, &event->master.diagnosis, event->time_ns);
	default:
		return bus_event(daemon,
				 from_master && event->master.type == DP_EVENT_MODE
					 ? event->master.mode
					 : daemon->image->mode,
				 event->time_ns);
	}
}

/* The bus thread does not know what a watcher got with the present values. */
static bool is_news(struct sent_inputs *sent, const struct bus_event *event)
{
	bool valid = event->type == BUS_EVENT_INPUTS;

	if (valid == sent->valid && (!valid || dp_bytes_equal(&sent->bytes, &event->inputs.bytes)))
		return false;
	sent->valid = valid;
	if (valid)
		sent->bytes = event->inputs.bytes;
	return true;
}

static void publish(struct daemon *daemon, enum topic topic, uint8_t address,
		    const struct bus_event *event)
{
	const struct plan_slave *slave = topic == TOPIC_BUS ? NULL : daemon->slaves[address].plan;
	json_t *json = NULL;

	if (!slave && topic != TOPIC_BUS)
		return;
	for (struct client *client = daemon->server->clients; client; client = client->next) {
		if (!takes(client, topic, slave, event->time_ns) ||
		    (topic == TOPIC_INPUTS &&
		     !is_news(&watcher_of(client)->inputs[address], event)))
			continue;
		if (!json)
			json = describe(daemon, topic, slave, event);
		call_continue(client, json_incref(json));
	}
	json_decref(json);
}

void watch_publish(struct daemon *daemon, const struct bus_event *event)
{
	const struct dp_event *master = &event->master;

	if (event->type == BUS_EVENT_INPUTS) {
		publish(daemon, TOPIC_INPUTS, event->inputs.address, event);
	} else if (event->type != BUS_EVENT_MASTER) {
		return;
	} else if (master->type == DP_EVENT_STATUS) {
		publish(daemon, TOPIC_STATE, master->address, event);
		if (master->status.state != DP_STATE_DATA_EXCHANGE)
			publish(daemon, TOPIC_INPUTS, master->address, event);
	} else if (master->type == DP_EVENT_DIAGNOSIS) {
		publish(daemon, TOPIC_DIAGNOSIS, master->address, event);
	} else if (master->type == DP_EVENT_MODE ||
		   (master->type == DP_EVENT_FDL && master->fdl.type == FDL_EVENT_ACCESS)) {
		publish(daemon, TOPIC_BUS, 0, event);
	}
}

void watch_publish_alarm(struct daemon *daemon, const struct plan_slave *slave, json_t *alarm)
{
	for (struct client *client = daemon->server->clients; client; client = client->next)
		if (takes(client, TOPIC_ALARM, slave, TIME_NEVER))
			call_continue(client, with(new_event("alarm", slave, clock_now_ns()),
						   json_pack("{sO}", "alarm", alarm)));
}

void watch_note_loss(struct daemon *daemon, uint64_t count)
{
	for (struct client *client = daemon->server->clients; client; client = client->next) {
		if (watcher_of(client)) {
			watcher_of(client)->lost += count;
			ev_feed_event(daemon->loop, &client->writer, EV_WRITE);
		}
	}
}

void watch_note_reload(struct daemon *daemon)
{
	for (struct client *client = daemon->server->clients; client; client = client->next)
		if (takes(client, TOPIC_BUS, NULL, TIME_NEVER))
			call_continue(client, new_event("reload", NULL, clock_now_ns()));
}

static bool choose_topics(struct client *client, const json_t *names, struct watcher *watcher)
{
	json_t *name;
	size_t index;

	memset(watcher->topics, !json_array_size(names), sizeof(watcher->topics));
	json_array_foreach(names, index, name) {
		enum topic topic = 0;

		while (topic < TOPIC_COUNT &&
		       !(json_is_string(name) &&
			 strcmp(json_string_value(name), topic_names[topic]) == 0))
			topic++;
		if (topic == TOPIC_COUNT) {
			call_fail(client, "InvalidValue",
				  "the events are inputs, state, diagnosis, alarm and bus");
			return false;
		}
		watcher->topics[topic] = true;
	}
	return true;
}

void method_watch(struct client *client, json_t *parameters)
{
	const json_t *slaves = json_object_get(parameters, "slaves");
	struct watcher watcher = { .stream.drained = catch_up };
	json_t *name;
	size_t index;

	if (!choose_topics(client, json_object_get(parameters, "events"), &watcher))
		return;
	memset(watcher.addresses, !json_array_size(slaves), sizeof(watcher.addresses));
	json_array_foreach(slaves, index, name) {
		const struct plan_slave *slave = call_find_slave(client, name);

		if (!slave)
			return;
		watcher.addresses[slave->settings->address] = true;
	}
	watcher.stream.wants_inputs = watcher.topics[TOPIC_INPUTS];
	if (watcher.stream.wants_inputs)
		client->daemon->image->has_watchers = true;
	client->stream = memcpy(must_alloc(sizeof(watcher)), &watcher, sizeof(watcher));
	send_present_values(client, watcher_of(client));
}
