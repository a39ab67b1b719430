/* Ownership of outputs, and the shared process image. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/json.h"
#include "daemon/jobs.h"
#include "daemon/methods.h"
#include "daemon/outputs.h"
#include "daemon/slaves.h"

enum {
	DEADLINE_MAX_MS = 3600 * 1000
};

static bool is_free_for(struct client *client, const struct plan_slave *slave)
{
	const struct client *owner = slave_of(client->daemon, slave)->claim.owner;

	if (owner && owner != client)
		call_fail(client, "Claimed", "the outputs of %s are claimed by another client (%s)",
			  slave->name, owner->requester);
	return !owner || owner == client;
}

bool method_may_write(struct client *client, const struct plan_slave *slave)
{
	if (!is_free_for(client, slave))
		return false;
	if (client->lapsed[slave->settings->address])
		call_fail(client, "ClaimLost",
			  "the claim on %s has ended and its outputs went safe; claim it again",
			  slave->name);
	else if (slave_of(client->daemon, slave)->claim.shared)
		call_fail(client, "Claimed",
			  "the outputs of %s come from this client's shared memory", slave->name);
	else
		return true;
	return false;
}

static void confirm_claim(struct daemon *daemon UNUSED, struct bus_job *job)
{
	call_reply(job->client, json_pack("{sI}", "claim", (json_int_t)job->claim.id));
}

void method_claim(struct client *client, json_t *parameters)
{
	struct daemon *daemon = client->daemon;
	json_int_t deadline_ms = json_integer_at(parameters, "deadline_ms");
	struct claim claim = { client, .deadline_ns = deadline_ms * NS_PER_MS,
			       .shared = json_flag_at(parameters, "shared") };
	bool wanted[FDL_ADDRESS_COUNT] = { 0 };
	json_t *name;
	size_t index;

	if (deadline_ms < 1 || deadline_ms > DEADLINE_MAX_MS) {
		call_fail(client, "InvalidValue", "deadline_ms takes 1 to %d", DEADLINE_MAX_MS);
		return;
	}
	if (claim.shared && !client->outputs) {
		call_fail(client, "WrongState", "a shared claim needs MapImage first");
		return;
	}
	claims_review(daemon);
	json_array_foreach(json_object_get(parameters, "slaves"), index, name) {
		const struct plan_slave *slave = call_find_slave(client, name);

		if (!slave || !is_free_for(client, slave))
			return;
		wanted[slave->settings->address] = true;
	}
	if (!call_may_submit(client))
		return;
	claim.id = ++daemon->last_id;
	FOR_EACH_SLAVE_OF(slave, daemon)
		if (wanted[slave->settings->address])
			claim_take(daemon, slave, claim);
	jobs_submit(daemon, &(struct bus_job){ BUS_JOB_NOTHING, .claim.id = claim.id,
					       .done = confirm_claim, .client = client });
}

void method_release(struct client *client, json_t *parameters UNUSED)
{
	claims_end_all(client->daemon, client, NULL);
	memset(client->lapsed, 0, sizeof(client->lapsed));
	call_reply(client, NULL);
}

static bool pass_descriptors(struct client *client)
{
	int inputs = fcntl(client->daemon->image->shared_fd, F_DUPFD_CLOEXEC, 0);
	int outputs = inputs >= 0 && client->may_control
			      ? process_image_create_outputs(&client->outputs)
			      : -1;

	if (inputs < 0 || (client->may_control && outputs < 0)) {
		if (inputs >= 0)
			close(inputs);
		return false;
	}
	client->fds[client->fd_count++] = inputs;
	if (outputs >= 0)
		client->fds[client->fd_count++] = outputs;
	client->mapped = true;
	return true;
}

void method_map_image(struct client *client, json_t *parameters)
{
	struct daemon *daemon = client->daemon;
	const json_t *name = json_object_get(parameters, "slave");
	const struct plan_slave *only = name ? call_find_slave(client, name) : NULL;

	if (name && !only)
		return;
	if (!client->mapped && !pass_descriptors(client)) {
		call_fail(client, "Busy", "the daemon is out of descriptors or memory; try again");
		return;
	}

	json_t *slaves = json_array();

	FOR_EACH(slave, only ? only : daemon->plan->slaves, only ? 1 : daemon->plan->slave_count)
		json_array_append_new(
			slaves, JSON_OBJECT({
					{ "name", json_text(slave->name) },
					{ "address", json_integer(slave->settings->address) },
					{ "id", json_integer(slave_of(daemon, slave)->id) },
					{ "input_bytes",
					  json_integer(slave->settings->data_bytes[DP_INPUT]) },
					{ "output_bytes",
					  json_integer(slave->settings->data_bytes[DP_OUTPUT]) },
				}));
	call_reply(client,
		   JSON_OBJECT({
			   { "version", json_integer(IMAGE_VERSION) },
			   { "generation", json_integer(daemon->image->shared->generation) },
			   { "slaves", slaves },
		   }));
}
