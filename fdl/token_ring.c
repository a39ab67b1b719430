#include "fdl/token_ring.h"

enum {
	ROTATIONS_TO_JOIN = 2,
	TOKENS_TO_CLAIM = 2,
	PASS_ATTEMPTS = 3,
	FRAMES_AS_DUPLICATE = 2,
};

#define DUPLICATE_GONE_NS (5 * NS_PER_S)

static uint8_t own_address(const struct token_ring *ring)
{
	return ring->line->settings->address;
}

static uint64_t timing_ns(const struct token_ring *ring, enum timing_parameter parameter)
{
	return bus_timing_ns(&ring->line->settings->timing, parameter);
}

/* The next active station upwards (step 1) or downwards (step -1); this one if it is alone. */
static uint8_t neighbour(const struct token_ring *ring, int step)
{
	uint8_t address = own_address(ring);

	do
		address = (address + FDL_ADDRESS_COUNT + step) % FDL_ADDRESS_COUNT;
	while (address != own_address(ring) && !ring->active[address]);
	return address;
}

static void set_active(struct token_ring *ring, uint8_t address, bool active)
{
	const struct fdl_event_sink *events = &ring->line->events;
	struct fdl_event event = { active ? FDL_EVENT_MASTER_JOINED : FDL_EVENT_MASTER_LEFT,
				   .address = address };

	ring->list_changed |= ring->active[address] != active;
	ring->active[address] = active;
	if (ring->reported[address] != active)
		events->report(events->context, &event);
	ring->reported[address] = active;
}

void token_ring_start(struct token_ring *ring, struct fdl_line *line, uint64_t now_ns)
{
	*ring = (struct token_ring){
		.line = line,
		.state = RING_LISTEN,
		.since_ns = now_ns,
		.refused_sender = -1,
		.gap_cursor = line->settings->address,
	};
}

static void take_token(struct token_ring *ring, uint64_t now_ns)
{
	/* What is left of Ttr after the last rotation. */
	ring->hold_until_ns = ring->token_ns + timing_ns(ring, TIMING_TTR);
	ring->token_ns = now_ns;
	ring->has_requested = false;
	ring->refused_sender = -1;
	ring->member = true;
	ring->state = RING_USE;
}

/* A token tells that its sender is active, and that no station up to its receiver is. */
static void learn_from_token(struct token_ring *ring, const struct fdl_frame *token)
{
	set_active(ring, token->source, true);
	for (uint8_t skipped = (token->source + 1) % FDL_ADDRESS_COUNT;
	     skipped != token->destination; skipped = (skipped + 1) % FDL_ADDRESS_COUNT) {
		if (skipped != own_address(ring))
			set_active(ring, skipped, false);
		else if (ring->state == RING_IDLE)
			ring->state = RING_LISTEN;
	}
	if (token->destination <= token->source) {
		ring->equal_rotations = ring->list_changed ? 0
							   : min_u64(ring->equal_rotations + 1,
								     ROTATIONS_TO_JOIN);
		ring->list_changed = false;
	}
	ring->member &= ring->state != RING_LISTEN;
}

static void hear_token(struct token_ring *ring, const struct fdl_frame *token, uint64_t now_ns)
{
	if (token->destination != own_address(ring) || ring->state != RING_IDLE) {
		ring->refused_sender = -1;
		learn_from_token(ring, token);
	} else if (token->source == neighbour(ring, -1) || token->source == ring->refused_sender) {
		learn_from_token(ring, token);
		counter_add(&ring->line->stats->tokens_received, 1);
		take_token(ring, now_ns);
	} else {
		ring->refused_sender = token->source;
	}
}

static void hear_request(struct token_ring *ring, const struct fdl_frame *request)
{
	unsigned int function = fdl_frame_function(request);
	enum fdl_station_type type = ring->member ? FDL_STATION_IN_RING : FDL_STATION_NOT_READY;

	if (request->destination != own_address(ring) || fdl_function_is_sdn(function))
		return;
	if (function == FDL_REQUEST_STATUS && !ring->member &&
	    ring->equal_rotations >= ROTATIONS_TO_JOIN && request->source == neighbour(ring, -1)) {
		type = FDL_STATION_READY;
		ring->state = RING_IDLE;
	}
	ring->answering = true;
	ring->answer = (struct fdl_frame){
		.destination = request->source,
		.source = own_address(ring),
		.control = type | (function == FDL_REQUEST_STATUS ? FDL_OK : FDL_RS),
		.dsap = FDL_SAP_NONE,
		.ssap = FDL_SAP_NONE,
	};
}

static void hear_own_address(struct token_ring *ring, uint64_t now_ns)
{
	if (now_ns - ring->since_ns > DUPLICATE_GONE_NS)
		ring->own_address_heard = 0;
	ring->since_ns = now_ns;
	if (++ring->own_address_heard >= FRAMES_AS_DUPLICATE) {
		ring->state = RING_DUPLICATE_ADDRESS;
		ring->member = false;
	}
}

void token_ring_hear(struct token_ring *ring, const struct fdl_frame *frame, uint64_t now_ns)
{
	/* The bus has moved on, so an answer would now collide. */
	ring->answering = false;
	if (frame->format != FDL_SC && frame->source == own_address(ring)) {
		hear_own_address(ring, now_ns);
		return;
	}
	if (ring->state == RING_DUPLICATE_ADDRESS || !fdl_frame_is_from_master(frame))
		return;

	/* Either the successor has taken the token, or there are two and ours must go. */
	if (ring->state != RING_LISTEN)
		ring->state = RING_IDLE;
	fdl_line_answered(ring->line, now_ns);
	if (frame->format == FDL_SD4)
		hear_token(ring, frame, now_ns);
	else
		hear_request(ring, frame);
}

static void begin_pass(struct token_ring *ring)
{
	ring->tokens_sent = 0;
	ring->state = RING_PASS;
}

/* Moves the cursor on. At the GAP's end, returns false and schedules the next sweep. */
static bool next_gap_address(struct token_ring *ring, uint64_t now_ns)
{
	const struct fdl_settings *settings = ring->line->settings;
	uint8_t address = ring->gap_cursor >= settings->hsa ? 0 : ring->gap_cursor + 1;
	unsigned int reach = (neighbour(ring, 1) + FDL_ADDRESS_COUNT - own_address(ring) - 1) %
			     FDL_ADDRESS_COUNT;

	if ((address + FDL_ADDRESS_COUNT - own_address(ring) - 1U) % FDL_ADDRESS_COUNT < reach) {
		ring->gap_cursor = address;
		return true;
	}
	ring->gap_cursor = own_address(ring);
	ring->gap_due_ns = now_ns + settings->gap_factor * timing_ns(ring, TIMING_TTR);
	return false;
}

void token_ring_release(struct token_ring *ring, uint64_t now_ns)
{
	/* A station that is always late still polls once per Ttr, or nobody could ever join. */
	bool has_time = now_ns < ring->hold_until_ns ||
			now_ns >= ring->gap_due_ns + timing_ns(ring, TIMING_TTR);

	begin_pass(ring);
	if (now_ns >= ring->gap_due_ns && has_time && next_gap_address(ring, now_ns)) {
		ring->gap_due_ns = now_ns;
		ring->state = RING_GAP_POLL;
	}
}

void token_ring_gap_result(struct token_ring *ring, const struct fdl_frame *reply)
{
	if (ring->state != RING_GAP_POLL)
		return;
	if (reply && (reply->control & FDL_FC_STATION_TYPE) >= FDL_STATION_READY)
		ring->active[reply->source] = true;
	begin_pass(ring);
}

static struct token_ring_action wait_until(uint64_t until_ns)
{
	return (struct token_ring_action){ RING_WAIT, .until_ns = until_ns };
}

static struct token_ring_action send_when_free(const struct token_ring *ring,
					       struct fdl_frame frame, enum timing_parameter pause,
					       uint64_t now_ns)
{
	uint64_t free_ns = fdl_line_free_ns(ring->line, pause);

	if (now_ns < free_ns)
		return wait_until(free_ns);
	return (struct token_ring_action){ RING_SEND, .frame = frame };
}

static struct token_ring_action send_token(const struct token_ring *ring, uint8_t to,
					   uint64_t now_ns)
{
	struct fdl_frame token = { FDL_SD4, .destination = to, .source = own_address(ring) };

	return send_when_free(ring, token, TIMING_TID1, now_ns);
}

/* The time at which the present state ends by itself. */
static uint64_t timeout_ns(const struct token_ring *ring)
{
	const struct fdl_line *line = ring->line;

	switch (ring->state) {
	case RING_LISTEN:
	case RING_IDLE:
		return max_u64(max_u64(line->received_ns, line->sent_until_ns), ring->since_ns) +
		       timing_ns(ring, TIMING_TTO);
	case RING_CHECK_PASS:
		return line->sent_until_ns + fdl_answer_wait_ns(line->settings);
	case RING_DUPLICATE_ADDRESS:
		return ring->since_ns + max_u64(DUPLICATE_GONE_NS, timing_ns(ring, TIMING_TTO));
	case RING_USE:
		/* One request is allowed however late the token is. */
		return ring->has_requested ? ring->hold_until_ns : TIME_NEVER;
	default:
		return TIME_NEVER;
	}
}

static void check_pass(struct token_ring *ring)
{
	if (fdl_line_frame_due_ns(ring->line) || fdl_line_is_disturbed(ring->line)) {
		ring->state = RING_IDLE; /* someone is sending */
	} else if (ring->tokens_sent < PASS_ATTEMPTS) {
		counter_add(&ring->line->stats->token_retries, 1);
		ring->state = RING_PASS;
	} else {
		set_active(ring, neighbour(ring, 1), false);
		begin_pass(ring);
	}
}

static void time_out(struct token_ring *ring, uint64_t now_ns)
{
	if (ring->state == RING_CHECK_PASS) {
		check_pass(ring);
	} else if (ring->state == RING_USE) {
		token_ring_release(ring, now_ns);
	} else if (ring->state == RING_DUPLICATE_ADDRESS) {
		fdl_line_forget(ring->line);
		token_ring_start(ring, ring->line, now_ns);
	} else {
		counter_add(&ring->line->stats->tokens_claimed, 1);
		/* A member that claims a lost token keeps the ring, so it sends none to itself. */
		ring->tokens_sent = 0;
		ring->token_ns = now_ns;
		ring->state = RING_CLAIM;
		if (ring->member)
			take_token(ring, now_ns);
	}
}

struct token_ring_action token_ring_poll(struct token_ring *ring, uint64_t now_ns)
{
	if (ring->answering)
		return send_when_free(ring, ring->answer, TIMING_MIN_TSDR, now_ns);
	if (now_ns >= timeout_ns(ring))
		time_out(ring, now_ns);

	switch (ring->state) {
	case RING_CLAIM:
		return send_token(ring, own_address(ring), now_ns);
	case RING_PASS:
		return send_token(ring, neighbour(ring, 1), now_ns);
	case RING_USE:
		ring->has_requested = true;
		return (struct token_ring_action){ .type = RING_REQUEST };
	case RING_GAP_POLL:
		return (struct token_ring_action){ RING_POLL_GAP, .address = ring->gap_cursor };
	default:
		return wait_until(timeout_ns(ring));
	}
}

void token_ring_sent(struct token_ring *ring, uint64_t now_ns)
{
	if (ring->answering) {
		ring->answering = false;
		return;
	}
	ring->tokens_sent++;
	if (ring->state == RING_PASS && neighbour(ring, 1) != own_address(ring))
		ring->state = RING_CHECK_PASS;
	else if (ring->state == RING_PASS || ring->tokens_sent == TOKENS_TO_CLAIM)
		take_token(ring, now_ns);
}

bool token_ring_holds(const struct token_ring *ring)
{
	return ring->state == RING_USE || ring->state == RING_GAP_POLL;
}

enum fdl_access token_ring_access(const struct token_ring *ring)
{
	if (ring->state == RING_DUPLICATE_ADDRESS)
		return FDL_ACCESS_DUPLICATE_ADDRESS;
	return ring->member ? FDL_ACCESS_ACTIVE : FDL_ACCESS_LISTENING;
}
