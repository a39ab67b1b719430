#include "daemon/alarms.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/json.h"
#include "daemon/log.h"
#include "daemon/methods.h"
#include "daemon/watch.h"

enum {
	RECENT_MAX = 256
};

/* One block. As JSON, it would be dozens, which live long enough to fragment the heap. */
struct kept_alarm {
	struct kept_alarm *next; /* the newer one */
	json_int_t id;
	double time_s;
	uint8_t address;
	bool pending;
	struct dp_alarm alarm;
	const char *message; /* follows the name */
	char slave_name[];
};

static const char *type_name(uint8_t type)
{
	static const char *const names[] = {
		[DP_ALARM_DIAGNOSTIC] = "diagnostic",
		[DP_ALARM_PROCESS] = "process",
		[DP_ALARM_PULL] = "pull",
		[DP_ALARM_PLUG] = "plug",
		[DP_ALARM_STATUS] = "status",
		[DP_ALARM_UPDATE] = "update",
	};

	return type < ARRAY_SIZE(names) ? names[type] : "manufacturer";
}

/* In the words that it has in a diagnosis. */
static const char *explain(const struct plan_slave *slave, const struct dp_alarm *alarm,
			   struct arena *arena)
{
	const uint8_t head[] = { 1 + DP_DIAG_DPV1_HEAD_SIZE + alarm->length, alarm->type,
				 alarm->slot, alarm->specifier };
	struct gsd_diag_context context = plan_diag_context(slave);
	struct dp_bytes diagnosis = { .length = DP_DIAG_HEADER_SIZE };
	const char *text = NULL;

	dp_bytes_append(&diagnosis, head, sizeof(head));
	dp_bytes_append(&diagnosis, alarm->data, alarm->length);

	struct gsd_diag_messages messages = gsd_diagnosis_explain(&context, diagnosis.bytes,
								  diagnosis.length, arena);

	FOR_EACH(message, messages.items, messages.count)
		arena_join_clause(arena, &text, message->text);
	return text ? text : gsd_dpv1_block_name(alarm->type, arena);
}

static json_t *describe(const struct kept_alarm *kept)
{
	return JSON_OBJECT({
		{ "id", json_integer(kept->id) },
		{ "time", json_real(kept->time_s) },
		{ "slave", json_text(kept->slave_name) },
		{ "address", json_integer(kept->address) },
		{ "type", json_text(type_name(kept->alarm.type)) },
		{ "code", json_integer(kept->alarm.type) },
		{ "slot", json_integer(kept->alarm.slot) },
		{ "specifier", json_integer(kept->alarm.specifier) },
		{ "data", json_hex(kept->alarm.data, kept->alarm.length) },
		{ "message", json_text(kept->message) },
		{ "pending", json_boolean(kept->pending) },
	});
}

static void forget(struct daemon *daemon, struct kept_alarm **link)
{
	struct kept_alarm *kept = *link;

	*link = kept->next;
	free(kept);
	daemon->forgotten_alarms++;
}

/* Makes room by forgetting the oldest. Pending alarms stay, and the slaves bound their number. */
static void append(struct daemon *daemon, struct kept_alarm *newest)
{
	json_int_t excess = daemon->last_alarm_id - daemon->forgotten_alarms - RECENT_MAX;
	struct kept_alarm **link = &daemon->alarms;

	for (; *link; excess--) {
		if (excess > 0 && !(*link)->pending)
			forget(daemon, link);
		else
			link = &(*link)->next;
	}
	*link = newest;
}

void alarms_add(struct daemon *daemon, const struct plan_slave *slave, const struct dp_alarm *alarm,
		uint64_t time_ns)
{
	struct arena arena = { 0 };
	const char *text = explain(slave, alarm, &arena);
	size_t name_size = strlen(slave->name) + 1, text_size = strlen(text) + 1;
	struct kept_alarm *kept = must_alloc(sizeof(*kept) + name_size + text_size);

	*kept = (struct kept_alarm){ .id = ++daemon->last_alarm_id,
				     .time_s = clock_to_unix_s(time_ns),
				     .address = slave->settings->address,
				     .pending = slave->settings->dpv1.application_acks,
				     .alarm = *alarm };
	memcpy(kept->slave_name, slave->name, name_size);
	kept->message = memcpy(kept->slave_name + name_size, text, text_size);
	arena_release(&arena);
	append(daemon, kept);
	log_event(LOG_WARNING, "alarm", slave, "alarm %lld: %s", kept->id, kept->message);

	json_t *json = describe(kept);

	watch_publish_alarm(daemon, slave, json);
	json_decref(json);
}

void alarms_close(struct daemon *daemon, uint8_t address)
{
	for (struct kept_alarm *kept = daemon->alarms; kept; kept = kept->next)
		if (kept->address == address)
			kept->pending = false;
}

void alarms_release(struct daemon *daemon)
{
	while (daemon->alarms)
		forget(daemon, &daemon->alarms);
}

void method_get_alarms(struct client *client, json_t *parameters)
{
	const json_t *name = json_object_get(parameters, "slave");
	const struct plan_slave *slave = name ? call_find_slave(client, name) : NULL;

	if (name && !slave)
		return;

	json_t *list = json_array();

	for (const struct kept_alarm *kept = client->daemon->alarms; kept; kept = kept->next)
		if (!slave || kept->address == slave->settings->address)
			json_array_append_new(list, describe(kept));
	call_reply(client, json_pack("{so sI}", "alarms", list, "forgotten",
				     client->daemon->forgotten_alarms));
}

void method_acknowledge_alarm(struct client *client, json_t *parameters)
{
	struct dp_command command = { .type = DP_COMMAND_ACKNOWLEDGE };
	struct kept_alarm *kept = client->daemon->alarms;
	json_int_t id = json_integer_at(parameters, "id");

	while (kept && kept->id != id)
		kept = kept->next;
	if (!kept || !kept->pending) {
		call_fail(
			client, "InvalidValue",
			"no alarm %lld waits for an acknowledgement; profibusctl alarms lists them",
			id);
		return;
	}
	if (!call_may_submit(client))
		return;
	kept->pending = false;
	command.address = kept->address;
	dp_dpv1_encode(&command.data, DP_DPV1_ALARM_ACK, kept->alarm.slot, kept->alarm.type, NULL,
		       kept->alarm.specifier);
	method_submit_acyclic(client, &command);
}
