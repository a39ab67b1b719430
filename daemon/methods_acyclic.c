/* Records, and the services that look at any station. Each is one job for the bus thread. */
#include <string.h>

#include "base/hex.h"
#include "config/explain.h"
#include "daemon/jobs.h"
#include "daemon/log.h"
#include "daemon/methods.h"
#include "daemon/slaves.h"
#include "dp/identification.h"

static void fail(struct client *client, const struct dp_command *command)
{
	const uint8_t code[] = { command->error >> 16, command->error >> 8, command->error };
	struct arena arena = { 0 };
	const char *text = explain_result(command, &arena);

	if (command->result == DP_NOT_POLLING || command->result == DP_NOT_EXCHANGING)
		call_fail(client, "WrongState", "%s", text);
	else if (command->result == DP_NO_REPLY || command->result == DP_TIMED_OUT)
		call_fail(client, "NoReply", "%s", text);
	else
		call_fail_with(client, "Refused",
			       json_pack("{ss so}", "message", text, "error_code",
					 command->result == DP_RECORD_ERROR
						 ? json_hex(code, sizeof(code))
						 : json_null()));
	arena_release(&arena);
}

static void reply_with_data(struct client *client, const uint8_t *bytes, size_t count)
{
	call_reply(client, json_pack("{so}", "data", json_hex(bytes, count)));
}

static void confirm(struct daemon *daemon UNUSED, struct bus_job *job)
{
	struct dp_command *command = &job->command;
	const struct dp_bytes *reply = &command->reply;
	const uint8_t *sent = command->data.bytes + DP_DPV1_HEADER_SIZE;

	if (command->type == DP_COMMAND_CALL && command->result == DP_DONE &&
	    (reply->length < DP_IM_CALL_SIZE + DP_IM_SIZE ||
	     memcmp(reply->bytes, sent, DP_IM_CALL_SIZE) != 0))
		command->result = DP_BAD_REPLY;
	if (command->type == DP_COMMAND_PROBE && command->result != DP_NOT_POLLING)
		call_reply(job->client, json_pack("{so}", "station", explain_station(command)));
	else if (command->result != DP_DONE)
		fail(job->client, command);
	else if (command->type == DP_COMMAND_CALL)
		reply_with_data(job->client, reply->bytes + DP_IM_CALL_SIZE, DP_IM_SIZE);
	else if (command->type == DP_COMMAND_ACKNOWLEDGE || command->sap == DP_SAP_SET_SLAVE_ADD)
		call_reply(job->client, NULL);
	else if (command->data.bytes[0] == DP_DPV1_WRITE)
		reply_with_data(job->client, sent, command->data.bytes[3]);
	else
		reply_with_data(job->client, reply->bytes, reply->length);
}

void method_submit_acyclic(struct client *client, const struct dp_command *command)
{
	if (call_may_submit(client))
		jobs_submit(client->daemon, &(struct bus_job){ .command = *command,
							       .done = confirm,
							       .client = client });
}

/* An absent parameter leaves *value as it is. */
static bool take_number(struct client *client, const json_t *parameters, const char *key,
			unsigned int max, uint8_t *value)
{
	json_int_t number = json_object_get(parameters, key) ? json_integer_at(parameters, key)
							     : *value;

	*value = number;
	if (number < 0 || number > max)
		call_fail(client, "InvalidValue", "%s must be from 0 to %u", key, max);
	return number >= 0 && number <= max;
}

struct record_target {
	const struct plan_slave *slave;
	uint8_t slot, index;
};

static bool find_target(struct client *client, const json_t *parameters,
			struct record_target *target)
{
	*target = (struct record_target){ .slave = call_find_slave(
						  client, json_object_get(parameters, "slave")) };
	if (target->slave && !target->slave->settings->dpv1.record_max) {
		call_fail(
			client, "InvalidValue",
			"%s has no records: that takes DP-V1 (dpv1: true), and C1_Read_Write_supp "
			"in its GSD",
			target->slave->name);
		return false;
	}
	return target->slave &&
	       take_number(client, parameters, "slot", DP_SLOT_MAX, &target->slot) &&
	       take_number(client, parameters, "index", UINT8_MAX, &target->index);
}

static void submit_record(struct client *client, const struct record_target *target,
			  enum dp_command_type type, const uint8_t *data, size_t length)
{
	struct dp_command command = { type, .address = target->slave->settings->address };

	dp_dpv1_encode(&command.data, data ? DP_DPV1_WRITE : DP_DPV1_READ, target->slot,
		       target->index, data, length);
	method_submit_acyclic(client, &command);
}

void method_read_record(struct client *client, json_t *parameters)
{
	struct record_target target;

	if (!find_target(client, parameters, &target))
		return;

	uint8_t most = target.slave->settings->dpv1.record_max, length = DP_RECORD_MAX;

	if (take_number(client, parameters, "length", DP_RECORD_MAX, &length))
		submit_record(client, &target, DP_COMMAND_RECORD, NULL, min_u64(length, most));
}

void method_write_record(struct client *client, json_t *parameters)
{
	uint8_t data[DP_RECORD_MAX];
	ssize_t length = hex_parse(json_text_at(parameters, "data"), data, sizeof(data));
	struct record_target target;

	if (!find_target(client, parameters, &target))
		return;
	if (length < 0) {
		call_fail(client, "InvalidValue", "the data must be hex bytes, such as 01 ff");
	} else if (length > target.slave->settings->dpv1.record_max) {
		call_fail(client, "InvalidValue",
			  "the record has %zd bytes, but %s takes %u (C1_Max_Data_Len)", length,
			  target.slave->name, target.slave->settings->dpv1.record_max);
	} else {
		log_event(LOG_INFO, "command", target.slave,
			  "a write to slot %u, index %u requested by %s", target.slot, target.index,
			  client->requester);
		submit_record(client, &target, DP_COMMAND_RECORD, data, length);
	}
}

void method_read_identification(struct client *client, json_t *parameters)
{
	uint8_t call[DP_IM_CALL_SIZE], record = 0;
	struct record_target target;

	if (!find_target(client, parameters, &target) ||
	    !take_number(client, parameters, "record", DP_IM_COUNT - 1, &record))
		return;
	target.index = DP_IM_INDEX;
	dp_im_call(record, call);
	submit_record(client, &target, DP_COMMAND_CALL, call, sizeof(call));
}

/* An address that does not answer holds the cycle up for one timeout. */
static bool take_station(struct client *client, const json_t *parameters, uint8_t *address)
{
	struct daemon *daemon = client->daemon;
	const struct plan *plan = daemon->plan;

	if (!take_number(client, parameters, "address", DP_ADDRESS_UNASSIGNED, address))
		return false;
	if (*address == plan->dp.fdl.address) {
		call_fail(client, "InvalidValue", "address %u is this master's own", *address);
		return false;
	}
	FOR_EACH_SLAVE_OF(slave, daemon) {
		uint64_t watchdog_ns = slave_of(daemon, slave)->watchdog_ms * NS_PER_MS;

		if (daemon->image->mode < DP_CLEAR ||
		    (!slave->isochronous.jitter_ns &&
		     (!watchdog_ns ||
		      watchdog_ns > 2 * plan->cycle_ns + fdl_answer_wait_ns(&plan->dp.fdl))))
			continue;
		call_fail(client, "WrongState",
			  "waiting for an empty address could %s of %s; use mode stop first",
			  slave->isochronous.jitter_ns ? "upset the clock" : "trip the watchdog",
			  slave->name);
		return false;
	}
	return true;
}

void method_probe(struct client *client, json_t *parameters)
{
	struct dp_command command = { .type = DP_COMMAND_PROBE };

	if (take_station(client, parameters, &command.address))
		method_submit_acyclic(client, &command);
}

void method_query(struct client *client, json_t *parameters)
{
	struct dp_command command = { DP_COMMAND_SERVICE,
				      .sap = dp_query_sap(json_text_at(parameters, "what")) };

	if (!command.sap)
		call_fail(client, "InvalidValue", "what must be cfg, inputs or outputs");
	else if (take_station(client, parameters, &command.address))
		method_submit_acyclic(client, &command);
}

void method_set_address(struct client *client, json_t *parameters)
{
	json_int_t ident = json_integer_at(parameters, "ident");
	uint8_t from = 0, to = 0;

	if (!take_station(client, parameters, &from) ||
	    !take_number(client, parameters, "new_address", DP_ADDRESS_MAX, &to))
		return;
	if (to == client->daemon->plan->dp.fdl.address || ident < 0 || ident > UINT16_MAX) {
		call_fail(client, "InvalidValue",
			  "the new address must not be this master's, and ident has 16 bits");
		return;
	}

	struct dp_command command = dp_set_address_command(from, to, ident,
							   json_flag_at(parameters, "fixed"));

	log_event(LOG_NOTICE, "command", NULL, "address %u for station %u requested by %s", to,
		  from, client->requester);
	method_submit_acyclic(client, &command);
}
