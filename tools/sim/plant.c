#include "tools/sim/plant.h"

#include <stdlib.h>
#include <string.h>

#include "tools/sim/services.h"

enum {
	BURST_SIZE = 5,
	GARBAGE_SIZE = 12,
};

#define BURST_PAUSE_NS (300 * NS_PER_US)
#define TOKEN_PERIOD_NS (10 * NS_PER_MS)

struct sim_plant *sim_plant_create(const struct plan *plan, bool on_wire,
				   struct sim_observer observer)
{
	struct sim_plant *plant = must_alloc(sizeof(*plant));

	plant->plan = plan;
	plant->on_wire = on_wire;
	plant->line.other_master = -1;
	plant->dice = 1;
	plant->station_count = plan->slave_count;
	plant->stations = must_alloc(plan->slave_count * sizeof(*plant->stations));
	for (size_t i = 0; i < plan->slave_count; i++) {
		sim_slave_init(&plant->stations[i].slave, &plan->slaves[i], observer);
		plant->stations[i].lateness_ns = fdl_answer_wait_ns(&plan->dp.fdl) * 3 / 2;
	}
	return plant;
}

void sim_plant_destroy(struct sim_plant *plant)
{
	free(plant->stations);
	free(plant);
}

static uint32_t roll(struct sim_plant *plant)
{
	plant->dice = plant->dice * 1664525 + 1013904223;
	return plant->dice >> 8;
}

static void enqueue(struct sim_plant *plant, const uint8_t *bytes, size_t size, uint64_t due_ns)
{
	size_t at = plant->queued;

	if (!size || plant->queued == SIM_QUEUE_MAX)
		return;
	for (; at && plant->queue[at - 1].due_ns > due_ns; at--)
		plant->queue[at] = plant->queue[at - 1];
	plant->queue[at].due_ns = due_ns;
	plant->queue[at].size = size;
	memcpy(plant->queue[at].bytes, bytes, size);
	plant->queued++;
}

/* Returns when the last part is due. */
static uint64_t send_reply(struct sim_plant *plant, uint8_t *reply, size_t size, uint64_t due_ns)
{
	/* What a receiver makes of the glitch when a driver switches on. */
	static const uint8_t glitches[] = { 0x00, 0xff, 0xf8, 0xfe };

	if (plant->line.garbage && size) {
		size = GARBAGE_SIZE;
		for (size_t i = 0; i < size; i++)
			reply[i] = roll(plant) | 0x08;
	}
	if (plant->line.stray_bytes)
		enqueue(plant, &glitches[roll(plant) % sizeof(glitches)], 1, due_ns);
	for (; plant->line.bursts && size > BURST_SIZE; size -= BURST_SIZE, reply += BURST_SIZE) {
		enqueue(plant, reply, BURST_SIZE, due_ns);
		due_ns += BURST_PAUSE_NS;
	}
	enqueue(plant, reply, size, due_ns);
	return due_ns;
}

static void publish(struct sim_plant *plant, const uint8_t *reply, size_t size)
{
	struct fdl_frame frame;

	if (fdl_frame_parse(reply, size, &frame, &size) == FDL_PARSED &&
	    frame.destination == FDL_BROADCAST)
		FOR_EACH(station, plant->stations, plant->station_count)
			sim_overhear(&station->slave, &frame);
}

static void answer(struct sim_plant *plant, struct sim_station *station,
		   const struct fdl_frame *request, uint64_t now_ns)
{
	uint8_t reply[FDL_FRAME_MAX];
	size_t size = sim_slave_receive(&station->slave, request, now_ns, reply);
	enum sim_fault fault = station->faults_left ? station->fault : SIM_FAULT_NONE;
	uint64_t due_ns = now_ns;

	plant->tick_ns = min_u64(plant->tick_ns, sim_slave_tick(&station->slave, now_ns));
	if (!size)
		return;
	station->faults_left -= station->faults_left > 0;
	if (plant->on_wire)
		due_ns += baud_bits_to_ns(plant->plan->dp.fdl.timing.rate,
					  station->slave.min_tsdr_bits);
	if (fault == SIM_FAULT_LATE)
		due_ns += station->lateness_ns;
	size = sim_fault_apply(fault, request, reply, size, roll(plant));
	if (size && fdl_frame_function(request) == FDL_MSRD)
		publish(plant, reply, size);
	for (int copies = fault == SIM_FAULT_TWICE ? 2 : 1; copies; copies--)
		station->busy_until_ns = send_reply(plant, reply, size,
						    max_u64(due_ns, station->busy_until_ns));
}

void sim_plant_receive(struct sim_plant *plant, const uint8_t *bytes, size_t count, uint64_t now_ns)
{
	const struct fdl_settings *fdl = &plant->plan->dp.fdl;
	struct fdl_decode_result result;

	for (size_t at = 0; plant->line.echo && at < count; at += FDL_FRAME_MAX)
		enqueue(plant, bytes + at, min_u64(count - at, FDL_FRAME_MAX), now_ns);
	/* A chip starts afresh after each pause on the line. */
	if (now_ns - plant->received_ns >
	    fdl->latency_ns + fdl_characters_ns(fdl, fdl_decoder_missing(&plant->decoder) + 2))
		fdl_decoder_reset(&plant->decoder);
	plant->received_ns = now_ns;
	while (fdl_decoder_feed(&plant->decoder, &bytes, &count, &result)) {
		const struct fdl_frame *frame = &result.frame;

		if (result.kind != FDL_DECODED_FRAME || !fdl_frame_is_request(frame))
			continue;
		FOR_EACH(station, plant->stations, plant->station_count)
			if (frame->destination == station->slave.address ||
			    frame->destination == FDL_BROADCAST)
				answer(plant, station, frame, now_ns);
	}
}

void sim_plant_receive_fault(struct sim_plant *plant)
{
	fdl_decoder_reset(&plant->decoder);
}

static void play_other_master(struct sim_plant *plant, uint64_t now_ns)
{
	uint8_t address = plant->line.other_master, bytes[FDL_FRAME_MAX];
	const struct fdl_frame frames[] = {
		{ 0, address == 126 ? 0 : 126, address, FDL_FC_REQUEST | FDL_REQUEST_STATUS,
		  FDL_SAP_NONE, .ssap = FDL_SAP_NONE },
		{ FDL_SD4, address, .source = address },
	};

	FOR_EACH(frame, frames, ARRAY_SIZE(frames))
		enqueue(plant, bytes, fdl_frame_encode(frame, bytes), now_ns);
	plant->token_ns = now_ns + TOKEN_PERIOD_NS;
}

size_t sim_plant_poll(struct sim_plant *plant, uint64_t now_ns, const uint8_t **bytes,
		      uint64_t *deadline_ns)
{
	if (now_ns >= plant->tick_ns) {
		plant->tick_ns = TIME_NEVER;
		FOR_EACH(station, plant->stations, plant->station_count)
			plant->tick_ns = min_u64(plant->tick_ns,
						 sim_slave_tick(&station->slave, now_ns));
	}
	if (plant->line.other_master >= 0 && now_ns >= plant->token_ns)
		play_other_master(plant, now_ns);
	*deadline_ns = min_u64(plant->tick_ns,
			       plant->line.other_master >= 0 ? plant->token_ns : TIME_NEVER);
	if (!plant->queued)
		return 0;
	if (plant->queue[0].due_ns > now_ns) {
		*deadline_ns = min_u64(*deadline_ns, plant->queue[0].due_ns);
		return 0;
	}
	plant->sending = plant->queue[0];
	memmove(plant->queue, plant->queue + 1, --plant->queued * sizeof(*plant->queue));
	*bytes = plant->sending.bytes;
	return plant->sending.size;
}
