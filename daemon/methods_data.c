/* Reading and writing process data through the socket. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "base/json.h"
#include "base/names.h"
#include "base/number.h"
#include "daemon/methods.h"
#include "daemon/outputs.h"
#include "daemon/slaves.h"

/* One slave's data at one moment. */
struct snapshot {
	struct dp_bytes data[DP_DIRECTIONS];
	bool valid;
};

/* The outputs of one call, checked before any is written. */
struct draft {
	bool touched[FDL_ADDRESS_COUNT];
	struct dp_bytes outputs[FDL_ADDRESS_COUNT];
};

static void take_snapshot(struct daemon *daemon, const struct plan_slave *slave,
			  struct snapshot *snapshot)
{
	snapshot->valid = slave_inputs(daemon, slave, &snapshot->data[DP_INPUT]);
	outputs_get(daemon, slave, &snapshot->data[DP_OUTPUT]);
}

/* "in3", "out0.7" */
static bool parse_position(const struct plan_slave *slave, const char *name, struct tag *tag)
{
	enum dp_direction way = strncasecmp(name, "in", 2) == 0 ? DP_INPUT : DP_OUTPUT;
	const char *rest = name + strspn(name, way == DP_INPUT ? "inIN" : "outOUT");
	int64_t byte, bit = TAG_NO_BIT;

	if ((way == DP_OUTPUT && strncasecmp(name, "out", 3) != 0) ||
	    rest - name != (way == DP_INPUT ? 2 : 3) || !number_scan(&rest, &byte) ||
	    (*rest == '.' && (rest++, !number_scan(&rest, &bit))) || *rest ||
	    byte >= slave->settings->data_bytes[way] || bit > 7)
		return false;
	*tag = (struct tag){ .name = name,
			     .direction = way,
			     .byte = byte,
			     .bit = (int)bit,
			     .type = bit == TAG_NO_BIT ? DP_TYPE_UINT8 : DP_TYPE_BOOLEAN,
			     .scale = 1 };
	return true;
}

static bool find_tag(struct client *client, const struct plan_slave *slave, const char *name,
		     struct tag *tag)
{
	const struct tag *named = plan_find_tag(slave, name);
	struct suggestion suggestion = { .wanted = name };

	if (named)
		*tag = *named;
	if (named || parse_position(slave, name, tag))
		return true;
	FOR_EACH(other, slave->tags, slave->tag_count)
		suggestion_offer(&suggestion, other->name);
	if (suggestion.best)
		call_fail(client, "NoSuchTag", "%s has no tag \"%.80s\"; did you mean \"%s\"?",
			  slave->name, name, suggestion.best);
	else
		call_fail(client, "NoSuchTag",
			  "%s has no tag \"%.80s\"; profibusctl read %s lists its tags and bytes",
			  slave->name, name, slave->name);
	return false;
}

static json_t *describe_tag(const struct tag *tag, const struct snapshot *snapshot)
{
	double value = tag_get(tag, snapshot->data[tag->direction].bytes);
	bool known = isfinite(value) && (snapshot->valid || tag->direction == DP_OUTPUT);
	json_t *json = json_null();

	if (known && tag->type == DP_TYPE_BOOLEAN)
		json = json_boolean(value != 0);
	else if (known)
		json = tag_is_whole(tag) ? json_integer(llround(value)) : json_real(value);
	return JSON_OBJECT({
		{ "name", json_text(tag->name) },
		{ "direction", json_text(dp_direction_name(tag->direction)) },
		{ "value", json },
		{ "unit", json_text(tag->unit) },
		{ "valid", json_boolean(known && snapshot->valid) },
	});
}

void method_read(struct client *client, json_t *parameters)
{
	const struct plan_slave *slave = call_find_slave(client,
							 json_object_get(parameters, "slave"));
	struct snapshot snapshot;
	struct dp_status status;

	if (!slave)
		return;

	const struct dp_bytes *inputs = &snapshot.data[DP_INPUT],
			      *outputs = &snapshot.data[DP_OUTPUT];
	json_t *tags = json_array();

	slave_status(client->daemon, slave, &status);
	take_snapshot(client->daemon, slave, &snapshot);
	FOR_EACH(tag, slave->tags, slave->tag_count)
		json_array_append_new(tags, describe_tag(tag, &snapshot));
	call_reply(client, JSON_OBJECT({
				   { "name", json_text(slave->name) },
				   { "address", json_integer(slave->settings->address) },
				   { "state", json_text(dp_state_names[status.state]) },
				   { "inputs", json_hex(inputs->bytes, inputs->length) },
				   { "outputs", json_hex(outputs->bytes, outputs->length) },
				   { "valid", json_boolean(snapshot.valid) },
				   { "tags", tags },
			   }));
}

void method_read_tag(struct client *client, json_t *parameters)
{
	const struct plan_slave *slave = call_find_slave(client,
							 json_object_get(parameters, "slave"));
	struct snapshot snapshot;
	struct tag tag;

	if (!slave || !find_tag(client, slave, json_text_at(parameters, "tag"), &tag))
		return;
	take_snapshot(client->daemon, slave, &snapshot);
	call_reply(client, describe_tag(&tag, &snapshot));
}

static bool parse_outputs(struct client *client, const struct plan_slave *slave, const char *text,
			  uint8_t bytes[DP_DATA_MAX])
{
	unsigned int wanted = slave->settings->data_bytes[DP_OUTPUT];
	ssize_t count = hex_parse(text, bytes, DP_DATA_MAX);

	if (count < 0)
		call_fail(client, "InvalidValue",
			  "\"%.80s\" is not a row of hex bytes; write two digits for each, like 00 "
			  "1f",
			  text);
	else if (count != wanted)
		call_fail(client, "InvalidValue",
			  "wrong length: %s has %u output byte%s, not %zd; nothing was written",
			  slave->name, wanted, plural(wanted), count);
	return count == wanted;
}

static bool draft_bytes(struct client *client, const struct plan_slave *slave, const json_t *write,
			uint8_t *outputs)
{
	uint8_t bytes[DP_DATA_MAX], mask[DP_DATA_MAX];

	memset(mask, UINT8_MAX, sizeof(mask));
	if (!parse_outputs(client, slave, json_text_at(write, "outputs"), bytes) ||
	    (json_object_get(write, "mask") &&
	     !parse_outputs(client, slave, json_text_at(write, "mask"), mask)))
		return false;
	for (size_t i = 0; i < slave->settings->data_bytes[DP_OUTPUT]; i++)
		outputs[i] = (outputs[i] & ~mask[i]) | (bytes[i] & mask[i]);
	return true;
}

static bool draft_tag(struct client *client, const struct plan_slave *slave, const json_t *write,
		      uint8_t *outputs)
{
	const json_t *value = json_object_get(write, "value");
	struct arena arena = { 0 };
	const char *problem;
	struct tag tag;

	if (!find_tag(client, slave, json_text_at(write, "tag"), &tag))
		return false;
	if (tag.direction == DP_INPUT)
		problem = arena_printf(&arena, "%s is an input, which only the slave can write",
				       tag.name);
	else if (json_is_number(value) || (json_is_boolean(value) && tag.type == DP_TYPE_BOOLEAN))
		problem = tag_put(&tag, outputs, json_number_value(value) + json_is_true(value),
				  &arena);
	else
		problem = arena_printf(&arena, "%s takes %s", tag.name,
				       tag.type == DP_TYPE_BOOLEAN ? "true or false" : "a number");
	if (problem)
		call_fail(client, "InvalidValue", "%s", problem);
	arena_release(&arena);
	return !problem;
}

/* Returns the slave, or fails the call. */
static const struct plan_slave *draft_write(struct client *client, struct draft *draft,
					    const json_t *write)
{
	const struct plan_slave *slave = call_find_slave(client, json_object_get(write, "slave"));
	bool by_tag = json_object_get(write, "tag");

	if (!slave || !method_may_write(client, slave))
		return NULL;
	if (by_tag == !!json_object_get(write, "outputs") ||
	    json_object_get(write, by_tag ? "mask" : "value")) {
		call_fail(client, "InvalidValue", "give either outputs, or tag and value");
		return NULL;
	}

	uint8_t address = slave->settings->address;

	if (!draft->touched[address])
		outputs_get(client->daemon, slave, &draft->outputs[address]);
	draft->touched[address] = true;
	return (by_tag ? draft_tag : draft_bytes)(client, slave, write,
						  draft->outputs[address].bytes)
		       ? slave
		       : NULL;
}

/* Returns whether all the slaves are getting their outputs. */
static bool commit(struct daemon *daemon, const struct draft *draft)
{
	bool sent = daemon->image->mode == DP_OPERATE;
	struct dp_status status;

	outputs_begin(daemon);
	FOR_EACH_SLAVE_OF(slave, daemon)
		if (draft->touched[slave->settings->address])
			outputs_set(daemon, slave, draft->outputs[slave->settings->address].bytes);
	outputs_commit(daemon);
	FOR_EACH_SLAVE_OF(slave, daemon) {
		if (draft->touched[slave->settings->address]) {
			slave_status(daemon, slave, &status);
			sent &= status.state == DP_STATE_DATA_EXCHANGE;
		}
	}
	return sent;
}

static void begin_draft(struct daemon *daemon, struct draft *draft)
{
	memset(draft->touched, 0, sizeof(draft->touched));
	claims_review(daemon);
}

void method_write(struct client *client, json_t *parameters)
{
	struct draft draft;

	begin_draft(client->daemon, &draft);

	const struct plan_slave *slave = draft_write(client, &draft, parameters);

	if (!slave)
		return;

	const struct dp_bytes *outputs = &draft.outputs[slave->settings->address];

	call_reply(client,
		   json_pack("{so sb}", "outputs", json_hex(outputs->bytes, outputs->length),
			     "sent", commit(client->daemon, &draft)));
}

void method_write_many(struct client *client, json_t *parameters)
{
	struct draft draft;
	json_t *write;
	size_t index;

	begin_draft(client->daemon, &draft);
	json_array_foreach(json_object_get(parameters, "writes"), index, write)
		if (!call_check_parameters(client, write, OUTPUT_SIGNATURE) ||
		    !draft_write(client, &draft, write))
			return;
	call_reply(client, json_pack("{sb}", "sent", commit(client->daemon, &draft)));
}
