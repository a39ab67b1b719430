#include "daemon/outputs.h"

#include <string.h>

#include "base/clock.h"
#include "daemon/jobs.h"
#include "daemon/log.h"
#include "daemon/server.h"
#include "daemon/slaves.h"

void outputs_get(struct daemon *daemon, const struct plan_slave *slave, struct dp_bytes *outputs)
{
	const struct daemon_slave *state = slave_of(daemon, slave);
	struct image_record record = state->outputs;

	if (state->claim.attached) {
		process_image_fetch(&daemon->image->claimed_outputs[slave->settings->address],
				    &record);
		record.time_ns += state->claim.deadline_ns;
	}
	*outputs = slave->safe_outputs;
	if (clock_now_ns() <= record.time_ns)
		memcpy(outputs->bytes, record.bytes, outputs->length);
}

void outputs_begin(struct daemon *daemon)
{
	daemon->image->outputs_sequence++;
}

void outputs_commit(struct daemon *daemon)
{
	daemon->image->outputs_sequence++;
}

/* Outputs whose time has passed read as the safe ones, whichever a reload has made those. */
static void post(struct daemon *daemon, const struct plan_slave *slave, const uint8_t *bytes,
		 uint64_t until_ns)
{
	struct daemon_slave *state = slave_of(daemon, slave);

	state->outputs = (struct image_record){ until_ns, state->id,
						.length = slave->safe_outputs.length };
	memcpy(state->outputs.bytes, bytes, state->outputs.length);
	image_post(&daemon->image->outputs[slave->settings->address], &state->outputs, bytes);
}

void outputs_set(struct daemon *daemon, const struct plan_slave *slave, const uint8_t *bytes)
{
	const struct claim *claim = &slave_of(daemon, slave)->claim;

	post(daemon, slave, bytes, claim->owner ? clock_now_ns() + claim->deadline_ns : TIME_NEVER);
}

static void submit_claim(struct daemon *daemon, const struct plan_slave *slave,
			 const struct bus_claim *claim,
			 void (*done)(struct daemon *daemon, struct bus_job *job))
{
	jobs_submit(daemon,
		    &(struct bus_job){ BUS_JOB_CLAIM, .command.address = slave->settings->address,
				       .claim = *claim, .done = done });
}

static void note_attached(struct daemon *daemon, struct bus_job *job)
{
	struct claim *claim = &daemon->slaves[job->command.address].claim;

	claim->attached |= claim->owner && claim->id == job->claim.id;
}

void claim_take(struct daemon *daemon, const struct plan_slave *slave, struct claim claim)
{
	struct daemon_slave *state = slave_of(daemon, slave);
	bool was_shared = state->claim.shared;
	struct dp_bytes outputs;

	outputs_get(daemon, slave, &outputs);
	state->claim = claim;
	claim.owner->lapsed[slave->settings->address] = false;
	outputs_begin(daemon);
	outputs_set(daemon, slave, outputs.bytes);
	outputs_commit(daemon);
	if (claim.shared || was_shared) {
		struct bus_claim source = {
			claim.shared ? claim.owner->outputs : NULL, claim.id, claim.deadline_ns,
			state->outputs, daemon->image->outputs[slave->settings->address].count
		};

		source.first.time_ns -= claim.deadline_ns;
		submit_claim(daemon, slave, &source, claim.shared ? note_attached : NULL);
	}
	claims_review(daemon);
}

void claim_end(struct daemon *daemon, const struct plan_slave *slave, const char *why)
{
	struct claim claim = slave_of(daemon, slave)->claim;
	uint8_t address = slave->settings->address;

	slave_of(daemon, slave)->claim = (struct claim){ 0 };
	outputs_begin(daemon);
	post(daemon, slave, slave->safe_outputs.bytes, 0);
	outputs_commit(daemon);
	if (claim.shared)
		submit_claim(daemon, slave,
			     &(struct bus_claim){ .posts = daemon->image->outputs[address].count },
			     NULL);
	if (!why)
		return;
	claim.owner->lapsed[address] = true;
	log_event(LOG_WARNING, "claim-lost", slave,
		  "the outputs go to their safe values: %s (pid %d)", why,
		  (int)claim.owner->peer.pid);
}

void claims_end_all(struct daemon *daemon, const struct client *owner, const char *why)
{
	FOR_EACH_SLAVE_OF(slave, daemon)
		if (slave_of(daemon, slave)->claim.owner == owner)
			claim_end(daemon, slave, why);
}

static uint64_t claim_expiry_ns(struct daemon *daemon, const struct plan_slave *slave)
{
	const struct daemon_slave *state = slave_of(daemon, slave);
	const struct claim *claim = &state->claim;
	uint8_t address = slave->settings->address;
	struct image_record record;

	if (!claim->attached)
		return state->outputs.time_ns;
	if (daemon->image->shared->slaves[address].claim != claim->id)
		return 0;

	/* While no cycles run, only the client's memory shows that it is alive. */
	bool written = image_fetch(&claim->owner->outputs->slaves[address], &record) &&
		       record.id == claim->id;
	uint64_t written_ns = written && record.time_ns <= clock_now_ns() ? record.time_ns : 0;

	process_image_fetch(&daemon->image->claimed_outputs[address], &record);
	return max_u64(record.time_ns, written_ns) + claim->deadline_ns;
}

static void on_claim_timer(struct ev_loop *loop UNUSED, ev_timer *timer, int events UNUSED)
{
	claims_review(timer->data);
}

void claims_review(struct daemon *daemon)
{
	uint64_t now_ns = clock_now_ns(), next_ns = TIME_NEVER;

	FOR_EACH_SLAVE_OF(slave, daemon) {
		uint64_t expiry_ns = slave_of(daemon, slave)->claim.owner
					     ? claim_expiry_ns(daemon, slave)
					     : TIME_NEVER;

		if (now_ns > expiry_ns)
			claim_end(daemon, slave, "the client missed its deadline");
		else
			next_ns = min_u64(next_ns, expiry_ns);
	}
	ev_timer_stop(daemon->loop, &daemon->claim_timer);
	if (next_ns == TIME_NEVER)
		return;
	ev_timer_init(&daemon->claim_timer, on_claim_timer, (double)(next_ns - now_ns) / NS_PER_S,
		      0);
	daemon->claim_timer.data = daemon;
	ev_timer_start(daemon->loop, &daemon->claim_timer);
}
