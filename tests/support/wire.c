#include "tests/support/wire.h"

#include "tests/support/test.h"

/* Rounding to whole nanoseconds. */
#define SLACK_NS 2

static struct wire *current;

void wire_fail(const char *what, const char *file, int line)
{
	print_error("at %s on the wire: %s\n", TEXT("%.6f s", (double)current->now_ns / NS_PER_S),
		    what);
	for (size_t i = current->frame_count - min_u64(current->frame_count, 12);
	     i < current->frame_count; i++) {
		const struct wire_frame *frame = &current->log[i % WIRE_LOG_SIZE];

		print_error("  %.6f %d: %s\n", (double)frame->start_ns / NS_PER_S, frame->sender,
			    hex_format(&test_arena, frame->bytes, min_u64(frame->size, 24)));
	}
	_fail(file, line);
	abort();
}

struct fdl_frame wire_parse(const struct wire_frame *frame)
{
	struct fdl_frame parsed;
	size_t size;

	if (fdl_frame_parse(frame->bytes, frame->size, &parsed, &size) != FDL_PARSED)
		parsed = (struct fdl_frame){ .format = FDL_SC };
	return parsed;
}

static uint64_t characters_ns(const struct wire *wire, size_t count)
{
	return baud_bits_to_ns(wire->rate, count * 11);
}

/* The pause that the standard demands before `frame`, by the bus parameters of its sender. */
static uint64_t least_pause_ns(const struct wire *wire, const struct wire_frame *before,
			       const struct wire_frame *frame)
{
	if (frame->sender == WIRE_STRANGER ||
	    (frame->sender == WIRE_PLANT && before->sender == WIRE_PLANT))
		return 0;
	if (frame->sender == WIRE_PLANT)
		return baud_bits_to_ns(wire->rate, 11);

	const struct bus_timing *timing = &wire->masters[frame->sender]->plan->dp.fdl.timing;
	struct fdl_frame now = wire_parse(frame), last = wire_parse(before);

	if (now.format != FDL_SD4 && !fdl_frame_is_request(&now))
		return bus_timing_ns(timing, TIMING_MIN_TSDR);
	if (fdl_frame_is_request(&last) && fdl_frame_function(&last) == FDL_SDN_HIGH)
		return bus_timing_ns(timing, TIMING_TID2);
	return bus_timing_ns(timing, TIMING_TID1);
}

static void referee(struct wire *wire, struct wire_frame *frame)
{
	const struct wire_frame *before = NULL;

	for (size_t back = 1; back <= min_u64(wire->frame_count, 8); back++) {
		struct wire_frame *other = &wire->log[(wire->frame_count - back) % WIRE_LOG_SIZE];

		if (other->start_ns < frame->end_ns && frame->start_ns < other->end_ns)
			other->collided = frame->collided = true;
		if (other->end_ns <= frame->start_ns && (!before || other->end_ns > before->end_ns))
			before = other;
	}

	bool hasty = !frame->collided && before &&
		     frame->start_ns - before->end_ns + SLACK_NS <
			     least_pause_ns(wire, before, frame);

	wire->frame_count++;
	wire->collisions += frame->collided;
	wire->short_pauses += hasty;
	if (!wire->lenient && (frame->collided || hasty))
		wire_fail(hasty ? "a pause is too short" : "a collision", __FILE__, __LINE__);
}

static void schedule(struct wire *wire, struct wire_delivery delivery)
{
	size_t at = wire->delivery_count++;

	assert_true(wire->delivery_count <= WIRE_DELIVERIES_MAX);
	for (; at && wire->deliveries[at - 1].at_ns <= delivery.at_ns; at--)
		wire->deliveries[at] = wire->deliveries[at - 1];
	wire->deliveries[at] = delivery;
}

/* A master gets the first character, the SD2 prefix and the rest apart: all its timing heeds. */
static void deliver_to_master(struct wire *wire, int receiver, const struct wire_frame *frame)
{
	struct wire_master *master = wire->masters[receiver];
	const size_t ends[] = { 1, 4, FDL_FRAME_MAX };
	size_t offset = 0;

	for (size_t i = 0; i < ARRAY_SIZE(ends) && offset < frame->size; i++) {
		size_t end = min_u64(ends[i], frame->size);
		uint64_t at_ns = frame->start_ns + characters_ns(wire, end) + master->delay_ns;

		/* An adapter never lets bytes overtake each other, however its delay changes. */
		if (master->delay_ns || master->delivered_ns > at_ns)
			master->delivered_ns = at_ns = max_u64(at_ns, master->delivered_ns);
		schedule(wire, (struct wire_delivery){ at_ns, receiver, wire->frame_count - 1,
						       offset, end - offset });
		offset = end;
	}
}

static void transmit(struct wire *wire, int sender, uint64_t start_ns, const uint8_t *bytes,
		     size_t size)
{
	struct wire_frame *frame = &wire->log[wire->frame_count % WIRE_LOG_SIZE];

	frame->sender = sender;
	frame->start_ns = max_u64(start_ns, wire->busy_until_ns[sender]);
	frame->end_ns = wire->busy_until_ns[sender] = frame->start_ns + characters_ns(wire, size);
	frame->size = size;
	frame->collided = false;
	memcpy(frame->bytes, bytes, size);
	referee(wire, frame);
	for (int i = 0; i < (int)wire->master_count; i++)
		if (i != sender || wire->masters[i]->echoes)
			deliver_to_master(wire, i, frame);
	if (sender != WIRE_PLANT)
		schedule(wire, (struct wire_delivery){ frame->end_ns, WIRE_PLANT,
						       wire->frame_count - 1, 0, size });
}

static void deliver(struct wire *wire, struct wire_delivery delivery)
{
	const struct wire_frame *frame = &wire->log[delivery.frame % WIRE_LOG_SIZE];

	if (delivery.receiver == WIRE_PLANT) {
		if (wire->plant && !frame->collided)
			sim_plant_receive(wire->plant, frame->bytes, frame->size, wire->now_ns);
		wire->plant_deadline_ns = 0;
		return;
	}

	struct wire_master *master = wire->masters[delivery.receiver];

	if (frame->collided)
		for (size_t i = 0; i < delivery.count; i++)
			fdl_station_receive_fault(dp_master_station(master->master), wire->now_ns);
	else
		fdl_station_receive(dp_master_station(master->master),
				    frame->bytes + delivery.offset, delivery.count, wire->now_ns);
	master->deadline_ns = 0;
}

static void poll_master(struct wire *wire, int index)
{
	struct wire_master *master = wire->masters[index];
	const uint8_t *bytes;

	for (size_t size;
	     (size = dp_master_poll(master->master, wire->now_ns, &bytes, &master->deadline_ns));) {
		transmit(wire, index, wire->now_ns, bytes, size);
		fdl_station_sent(dp_master_station(master->master), wire->now_ns);
	}
	if (master->deadline_ns < wire->now_ns)
		wire_fail("the master's deadline is in the past, so a real one would spin",
			  __FILE__, __LINE__);
}

bool wire_step(struct wire *wire, uint64_t limit_ns)
{
	uint64_t next_ns = wire->plant ? wire->plant_deadline_ns : TIME_NEVER;
	const uint8_t *bytes;

	if (wire->delivery_count)
		next_ns = min_u64(next_ns, wire->deliveries[wire->delivery_count - 1].at_ns);
	FOR_EACH(master, wire->masters, wire->master_count)
		next_ns = min_u64(next_ns, (*master)->deadline_ns);
	wire->now_ns = max_u64(wire->now_ns, min_u64(next_ns, limit_ns));
	if (next_ns > limit_ns)
		return false;
	while (wire->delivery_count &&
	       wire->deliveries[wire->delivery_count - 1].at_ns <= wire->now_ns)
		deliver(wire, wire->deliveries[--wire->delivery_count]);
	for (size_t size; wire->plant && wire->plant_deadline_ns <= wire->now_ns &&
			  (size = sim_plant_poll(wire->plant, wire->now_ns, &bytes,
						 &wire->plant_deadline_ns));) {
		transmit(wire, WIRE_PLANT, wire->now_ns, bytes, size);
		wire->plant_deadline_ns = 0;
	}
	for (int i = 0; i < (int)wire->master_count; i++)
		if (wire->masters[i]->deadline_ns <= wire->now_ns)
			poll_master(wire, i);
	return true;
}

void wire_run(struct wire *wire, uint64_t ns)
{
	for (uint64_t limit_ns = wire->now_ns + ns; wire_step(wire, limit_ns);)
		;
}

static void take_event(void *context, const struct dp_event *event)
{
	struct wire_master *master = context;
	struct wire_view *view = &master->slaves[event->address];

	if (event->type == DP_EVENT_STATUS) {
		view->status = event->status;
		view->changes++;
	} else if (event->type == DP_EVENT_DIAGNOSIS) {
		view->diagnosis = event->diagnosis;
	} else if (event->type == DP_EVENT_MODE) {
		master->mode = event->mode;
	} else if (event->type == DP_EVENT_AUTO_CLEAR) {
		master->auto_clears++;
	} else if (event->type == DP_EVENT_FDL) {
		master->fdl_events[event->fdl.type]++;
		if (event->fdl.type == FDL_EVENT_ACCESS)
			master->access = event->fdl.access;
		if (event->fdl.type >= FDL_EVENT_MASTER_JOINED)
			master->ring[event->fdl.address] = event->fdl.type ==
							   FDL_EVENT_MASTER_JOINED;
	}
	if (master->on_event)
		master->on_event(master, event);
}

static bool take_alarm(void *context, uint8_t address, const struct dp_alarm *alarm)
{
	struct wire_master *master = context;

	return !master->on_alarm || master->on_alarm(master, address, alarm);
}

static void begin_cycle(void *context, uint64_t now_ns UNUSED)
{
	struct wire_master *master = context;

	if (master->on_cycle)
		master->on_cycle(master);
}

static const uint8_t *give_outputs(void *context, uint8_t address)
{
	return ((struct wire_master *)context)->slaves[address].outputs;
}

static void take_inputs(void *context, uint8_t address, const uint8_t *bytes, uint64_t sampled_ns)
{
	struct wire_master *master = context;

	if (bytes)
		memcpy(master->slaves[address].inputs, bytes,
		       plan_slave_at(master->plan, address)->settings->data_bytes[DP_INPUT]);
	master->slaves[address].sampled_ns = sampled_ns;
	if (master->on_inputs)
		master->on_inputs(master, address);
}

static void end_cycle(void *context UNUSED, uint64_t now_ns UNUSED)
{
}

static void command_done(void *context, struct dp_command *command)
{
	struct wire_master *master = context;

	master->commands_done += command != &master->start;
}

__attribute__((destructor)) static void destroy(void)
{
	if (!current)
		return;
	FOR_EACH(master, current->masters, current->master_count) {
		dp_master_destroy((*master)->master);
		free(*master);
	}
	if (current->plant)
		sim_plant_destroy(current->plant);
	free(current);
}

struct wire *wire_create(const struct baud_rate *rate, const struct plan *plant)
{
	destroy();
	current = must_alloc(sizeof(*current));
	current->now_ns = 1000 * NS_PER_S;
	current->rate = rate;
	current->plant = plant ? sim_plant_create(plant, true, (struct sim_observer){ 0 }) : NULL;
	return current;
}

struct wire_master *wire_add_master(struct wire *wire, const struct plan *plan)
{
	struct wire_master *master = must_alloc(sizeof(*master));
	struct dp_hooks hooks = { take_event, begin_cycle, give_outputs, take_inputs,
				  take_alarm, end_cycle,   command_done, master };

	master->wire = wire;
	master->plan = plan;
	master->master = dp_master_create(&plan->dp, &master->stats, hooks);
	master->start = (struct dp_command){ DP_COMMAND_MODE, .mode = plan->mode };
	wire->masters[wire->master_count++] = master;
	wire_set_port(master, true);
	dp_master_submit(master->master, &master->start, wire->now_ns);
	return master;
}

struct wire_master *wire_start(const struct plan *plan)
{
	return wire_add_master(wire_create(plan->dp.fdl.timing.rate, plan), plan);
}

void wire_set_port(struct wire_master *master, bool present)
{
	dp_master_set_port(master->master, present, master->wire->now_ns);
	master->deadline_ns = 0;
}

bool wire_all_running(const struct wire_master *master)
{
	FOR_EACH(slave, master->plan->dp.slaves, master->plan->dp.slave_count)
		if (master->slaves[slave->address].status.state != DP_STATE_DATA_EXCHANGE)
			return false;
	return true;
}

void wire_settle(struct wire_master *master)
{
	WIRE_AWAIT(master->wire, 600 * NS_PER_S, wire_all_running(master));
}

struct dp_command wire_command(struct wire_master *master, struct dp_command command)
{
	unsigned int before = master->commands_done;

	dp_master_submit(master->master, &command, master->wire->now_ns);
	master->deadline_ns = 0;
	WIRE_AWAIT(master->wire, 60 * NS_PER_S, master->commands_done != before);
	return command;
}

void wire_tell(struct wire *wire, const char *format, ...)
{
	struct arena arena = { 0 };
	va_list arguments;

	va_start(arguments, format);
	struct sim_outcome outcome = sim_command(
		wire->plant, arena_vprintf(&arena, format, arguments), wire->now_ns, &arena);

	va_end(arguments);
	if (outcome.failed)
		wire_fail(outcome.text, __FILE__, __LINE__);
	arena_release(&arena);
	wire->plant_deadline_ns = 0;
}

struct sim_slave *wire_slave(struct wire *wire, uint8_t address)
{
	FOR_EACH(station, wire->plant->stations, wire->plant->station_count)
		if (station->slave.address == address)
			return &station->slave;
	wire_fail("no such slave", __FILE__, __LINE__);
}

const struct wire_frame *wire_next_frame(struct wire *wire, int sender)
{
	for (uint64_t end_ns = wire->now_ns + 60 * NS_PER_S; wire->now_ns < end_ns;) {
		WIRE_AWAIT(wire, 60 * NS_PER_S, wire->taken < wire->frame_count);

		const struct wire_frame *frame = &wire->log[wire->taken++ % WIRE_LOG_SIZE];

		if (frame->sender != sender)
			continue;
		if (frame->end_ns > wire->now_ns)
			wire_run(wire, frame->end_ns - wire->now_ns);
		return frame;
	}
	wire_fail("the sender stays silent", __FILE__, __LINE__);
}

void wire_skip_frames(struct wire *wire)
{
	wire->taken = wire->frame_count;
}

void wire_inject(struct wire *wire, unsigned int pause_bits, const char *hex)
{
	struct test_bytes bytes = test_hex(hex);

	transmit(wire, WIRE_STRANGER, wire->now_ns + baud_bits_to_ns(wire->rate, pause_bits),
		 bytes.bytes, bytes.count);
}
