#include "daemon/trace.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/json.h"
#include "daemon/methods.h"
#include "daemon/slaves.h"

enum {
	BATCH_MAX = 256, /* telegrams in one reply */
	RECENT_BYTES = 256 << 10,
	DROPOUT_BYTES = 32 << 10,
	PACKED_HEAD = offsetof(struct fdl_telegram, bytes),
};

#define PUMP_PERIOD_S 0.01

/* Telegrams one after the other, each only as long as its bytes. */
struct excerpt {
	size_t size;
	uint8_t bytes[];
};

struct tracer {
	struct stream stream;
	uint64_t next; /* a number in the ring, or an offset in the excerpt */
	size_t size;   /* of the excerpt */
	uint8_t excerpt[];
};

/* As many of the newest as fit into `capacity`. */
static struct excerpt *take_excerpt(const struct fdl_trace *trace, size_t capacity)
{
	struct excerpt *excerpt = must_alloc(sizeof(*excerpt) + capacity);
	struct fdl_telegram telegram;
	size_t start = capacity;

	for (uint64_t number = trace->count; number-- && fdl_trace_get(trace, number, &telegram) &&
					     (size_t)PACKED_HEAD + telegram.size <= start;) {
		start -= PACKED_HEAD + telegram.size;
		memcpy(excerpt->bytes + start, &telegram, PACKED_HEAD + telegram.size);
	}
	excerpt->size = capacity - start;
	memmove(excerpt->bytes, excerpt->bytes + start, excerpt->size);
	return excerpt;
}

void trace_keep_dropout(struct daemon *daemon, struct daemon_slave *slave)
{
	free(slave->dropout);
	slave->dropout = take_excerpt(&daemon->image->trace, DROPOUT_BYTES);
}

static void append(json_t *list, const struct fdl_telegram *telegram, json_int_t epoch_us)
{
	json_array_append_new(list,
			      json_pack("{sI so}", "time_us",
					epoch_us + (json_int_t)(telegram->time_ns / NS_PER_US),
					"bytes", json_hex(telegram->bytes, telegram->size)));
}

static json_t *batch_of(json_t *telegrams, uint64_t dropped)
{
	return json_pack("{so sI}", "telegrams", telegrams, "dropped", (json_int_t)dropped);
}

static void send_excerpt(struct client *client)
{
	struct tracer *tracer = (struct tracer *)client->stream;
	int64_t epoch_us = clock_epoch_us();
	json_t *list = json_array();
	struct fdl_telegram telegram;

	while (tracer->next < tracer->size && json_array_size(list) < BATCH_MAX) {
		memcpy(&telegram, tracer->excerpt + tracer->next, PACKED_HEAD);
		memcpy(telegram.bytes, tracer->excerpt + tracer->next + PACKED_HEAD, telegram.size);
		tracer->next += PACKED_HEAD + telegram.size;
		append(list, &telegram, epoch_us);
	}
	if (tracer->next < tracer->size) {
		call_continue(client, batch_of(list, 0));
		return;
	}
	call_reply(client, batch_of(list, 0));
	free(tracer);
	client->stream = NULL;
}

/* Sends only whole batches when the queue has drained; the timer sends the rest. */
static void send_live(struct client *client, uint64_t least)
{
	const struct fdl_trace *trace = &client->daemon->image->trace;
	struct tracer *tracer = (struct tracer *)client->stream;
	uint64_t count = trace->count, dropped = 0;
	int64_t epoch_us = clock_epoch_us();
	struct fdl_telegram telegram;

	if (count - tracer->next < least || client_is_congested(client))
		return;

	json_t *list = json_array();

	if (count - tracer->next >= FDL_TRACE_SIZE) {
		dropped = count - tracer->next - FDL_TRACE_SIZE / 2;
		tracer->next += dropped;
	}
	for (; tracer->next < count && json_array_size(list) < BATCH_MAX; tracer->next++) {
		if (fdl_trace_get(trace, tracer->next, &telegram))
			append(list, &telegram, epoch_us);
		else
			dropped++;
	}
	client->daemon->dropped_telegrams += dropped;
	call_continue(client, batch_of(list, dropped));
}

static void send_backlog(struct client *client)
{
	send_live(client, BATCH_MAX);
}

static void on_pump(struct ev_loop *loop, ev_timer *timer, int events UNUSED)
{
	struct daemon *daemon = timer->data;

	ev_timer_stop(loop, timer);
	for (struct client *client = daemon->server->clients; client; client = client->next) {
		if (client->stream && client->stream->drained == send_backlog) {
			send_live(client, 1);
			ev_timer_again(loop, timer);
		}
	}
}

static void start_live(struct client *client)
{
	struct daemon *daemon = client->daemon;
	struct tracer *tracer = must_alloc(sizeof(*tracer));

	*tracer = (struct tracer){ .stream.drained = send_backlog,
				   .next = daemon->image->trace.count };
	client->stream = &tracer->stream;
	call_continue(client, batch_of(json_array(), 0));
	if (ev_is_active(&daemon->trace_timer))
		return;
	ev_timer_init(&daemon->trace_timer, on_pump, 0, PUMP_PERIOD_S);
	daemon->trace_timer.data = daemon;
	ev_timer_again(daemon->loop, &daemon->trace_timer);
}

static void start_excerpt(struct client *client, const struct excerpt *excerpt)
{
	struct tracer *tracer = must_alloc(sizeof(*tracer) + excerpt->size);

	*tracer = (struct tracer){ .stream.drained = send_excerpt, .size = excerpt->size };
	memcpy(tracer->excerpt, excerpt->bytes, excerpt->size);
	client->stream = &tracer->stream;
}

void method_trace(struct client *client, json_t *parameters)
{
	const json_t *name = json_object_get(parameters, "dropout");
	const struct plan_slave *slave = name ? call_find_slave(client, name) : NULL;

	if (slave && slave_of(client->daemon, slave)->dropout) {
		start_excerpt(client, slave_of(client->daemon, slave)->dropout);
	} else if (slave) {
		call_fail(client, "WrongState", "%s has not dropped out of data exchange so far",
			  slave->name);
	} else if (!name && json_flag_at(parameters, "recent")) {
		struct excerpt *recent = take_excerpt(&client->daemon->image->trace, RECENT_BYTES);

		start_excerpt(client, recent);
		free(recent);
	} else if (!name) {
		start_live(client);
	}
}
