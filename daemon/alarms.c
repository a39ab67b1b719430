#include "daemon/alarms.h"

#include <string.h>

#include "base/clock.h"
#include "base/json.h"
#include "daemon/log.h"
#include "daemon/methods.h"

enum {
	RECENT_MAX = 256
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

static bool is_pending(const json_t *alarm)
{
	return json_flag_at(alarm, "pending");
}

/* Pending alarms stay, and the slaves bound their number. */
static void forget_oldest(struct daemon *daemon)
{
	for (size_t i = 0; i + RECENT_MAX < json_array_size(daemon->alarms);) {
		if (is_pending(json_array_get(daemon->alarms, i))) {
			i++;
			continue;
		}
		json_array_remove(daemon->alarms, i);
		daemon->forgotten_alarms++;
	}
}

json_t *alarms_add(struct daemon *daemon, const struct plan_slave *slave,
		   const struct dp_alarm *alarm, uint64_t time_ns)
{
	struct arena arena = { 0 };
	const char *text = explain(slave, alarm, &arena);
	json_t *entry = JSON_OBJECT({
		{ "id", json_integer(++daemon->last_alarm_id) },
		{ "time", json_real(clock_to_unix_s(time_ns)) },
		{ "slave", json_text(slave->name) },
		{ "address", json_integer(slave->settings->address) },
		{ "type", json_text(type_name(alarm->type)) },
		{ "code", json_integer(alarm->type) },
		{ "slot", json_integer(alarm->slot) },
		{ "specifier", json_integer(alarm->specifier) },
		{ "data", json_hex(alarm->data, alarm->length) },
		{ "message", json_text(text) },
		{ "pending", json_boolean(slave->settings->dpv1.application_acks) },
	});

	log_event(LOG_WARNING, "alarm", slave, "alarm %lld: %s", daemon->last_alarm_id, text);
	arena_release(&arena);
	if (!daemon->alarms)
		daemon->alarms = json_array();
	json_array_append_new(daemon->alarms, entry);
	forget_oldest(daemon);
	return entry;
}

void alarms_close(struct daemon *daemon, uint8_t address)
{
	json_t *alarm;
	size_t index;

	json_array_foreach(daemon->alarms, index, alarm)
		if (json_integer_at(alarm, "address") == address)
			json_object_set_new(alarm, "pending", json_false());
}

void method_get_alarms(struct client *client, json_t *parameters)
{
	const json_t *name = json_object_get(parameters, "slave");
	const struct plan_slave *slave = name ? call_find_slave(client, name) : NULL;
	json_t *alarm;
	size_t index;

	if (name && !slave)
		return;

	json_t *list = json_array();

	json_array_foreach(client->daemon->alarms, index, alarm)
		if (!slave || json_integer_at(alarm, "address") == slave->settings->address)
			json_array_append(list, alarm);
	call_reply(client, json_pack("{so sI}", "alarms", list, "forgotten",
				     client->daemon->forgotten_alarms));
}

void method_acknowledge_alarm(struct client *client, json_t *parameters)
{
	struct dp_command command = { .type = DP_COMMAND_ACKNOWLEDGE };
	json_t *alarm;
	size_t index;

	json_array_foreach(client->daemon->alarms, index, alarm) {
		if (json_integer_at(alarm, "id") != json_integer_at(parameters, "id") ||
		    !is_pending(alarm))
			continue;
		if (!call_may_submit(client))
			return;
		json_object_set_new(alarm, "pending", json_false());
		command.address = json_integer_at(alarm, "address");
		dp_dpv1_encode(&command.data, DP_DPV1_ALARM_ACK, json_integer_at(alarm, "slot"),
			       json_integer_at(alarm, "code"), NULL,
			       json_integer_at(alarm, "specifier"));
		method_submit_acyclic(client, &command);
		return;
	}
	call_fail(client, "InvalidValue",
		  "no alarm %lld waits for an acknowledgement; profibusctl alarms lists them",
		  json_integer_at(parameters, "id"));
}
