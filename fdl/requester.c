#include "fdl/requester.h"

enum {
	/* For how many timeouts a slow station's acknowledgement is reckoned with. */
	ACK_DOUBT_TIMEOUTS = 16
};

/* SDN and FDL status stand outside the frame count. */
static bool is_counted(const struct fdl_request *request)
{
	return !fdl_function_is_sdn(request->function) && request->function != FDL_REQUEST_STATUS;
}

static size_t encode(const struct fdl_requester *requester, const struct fdl_request *request,
		     uint8_t bytes[FDL_FRAME_MAX])
{
	struct fdl_frame frame = {
		.destination = request->destination,
		.source = requester->line->settings->address,
		.control = FDL_FC_REQUEST | request->function,
		.dsap = request->dsap,
		.ssap = request->ssap,
		.data = request->data,
		.length = request->length,
	};

	if (is_counted(request)) {
		const struct fdl_peer *peer = &requester->peers[request->destination];

		frame.control |= peer->operational ? FDL_FC_FCV : 0;
		frame.control |= !peer->operational || peer->fcb ? FDL_FC_FCB : 0;
	}
	return fdl_frame_encode(&frame, bytes);
}

static bool needs_fence(const struct fdl_requester *requester, const struct fdl_request *request)
{
	if (!is_counted(request))
		return false;

	const struct fdl_peer *peer = &requester->peers[request->destination];

	/* A first request only finds out whether a station is there, which any reply shows. */
	return (peer->owes_reply && peer->operational) ||
	       (!requester->trusts_ack && request->acknowledged);
}

void fdl_requester_start(struct fdl_requester *requester, const struct fdl_request *request,
			 uint64_t now_ns)
{
	requester->request = *request;
	requester->request.data = NULL;
	requester->size = encode(requester, request, requester->bytes);
	requester->trusts_ack = !requester->ack_owed && now_ns >= requester->ack_doubt_ns;
	requester->fencing = needs_fence(requester, request);
	requester->attempts = 0;
	requester->state = FDL_REQUESTER_READY;
	if (requester->fencing) {
		const struct fdl_request status = fdl_status_request(request->destination);

		requester->fence_size = encode(requester, &status, requester->fence);
	}
}

size_t fdl_requester_frame(const struct fdl_requester *requester, const uint8_t **bytes)
{
	*bytes = requester->fencing ? requester->fence : requester->bytes;
	return requester->fencing ? requester->fence_size : requester->size;
}

static struct fdl_peer_stats *peer_stats(const struct fdl_requester *requester)
{
	return &requester->line->stats->peers[requester->request.destination];
}

bool fdl_requester_sent(struct fdl_requester *requester, uint64_t now_ns)
{
	struct fdl_line *line = requester->line;
	const uint8_t *bytes;
	size_t size = fdl_requester_frame(requester, &bytes);

	if (fdl_function_is_sdn(requester->request.function)) {
		fdl_line_sent(line, bytes, size, TIMING_TID2, now_ns);
		requester->state = FDL_REQUESTER_IDLE;
		return true;
	}
	fdl_line_sent(line, bytes, size, TIMING_TID1, now_ns);
	counter_add(&peer_stats(requester)->requests, 1);
	counter_add(&peer_stats(requester)->retries, requester->attempts > 0);
	line->blamed = &peer_stats(requester)->errors;
	requester->attempts++;
	requester->sent_ns = now_ns;
	requester->due_ns = line->sent_until_ns + fdl_answer_wait_ns(line->settings);
	requester->state = FDL_REQUESTER_WAITING;
	return false;
}

static bool awaits_status(const struct fdl_requester *requester)
{
	return requester->fencing || requester->request.function == FDL_REQUEST_STATUS;
}

static bool is_awaited(const struct fdl_requester *requester, const struct fdl_frame *frame)
{
	const struct fdl_request *request = &requester->request;

	if (requester->state != FDL_REQUESTER_WAITING)
		return false;
	if (frame->format == FDL_SC)
		return !awaits_status(requester) && requester->trusts_ack &&
		       !fdl_line_is_disturbed(requester->line);
	if (frame->source != request->destination ||
	    (frame->destination != requester->line->settings->address &&
	     (frame->destination != FDL_BROADCAST || request->function != FDL_MSRD)))
		return false;

	bool is_status = frame->format == FDL_SD1 && fdl_frame_function(frame) == FDL_OK;

	if (awaits_status(requester))
		return is_status;
	if (frame->format == FDL_SD1)
		return !is_status || !requester->status_owed;
	return frame->dsap == request->ssap && frame->ssap == request->dsap;
}

/* A reply that nobody waits for means that request and reply are out of step. */
static void note_unexpected(struct fdl_requester *requester, const struct fdl_frame *frame)
{
	const struct fdl_settings *settings = requester->line->settings;

	if (frame->format == FDL_SC) {
		if (settings->multi_master)
			return; /* it is most likely meant for another master */
		requester->ack_owed = true;
	} else if (frame->destination == settings->address ||
		   (frame->destination == FDL_BROADCAST &&
		    requester->peers[frame->source].operational)) {
		requester->peers[frame->source].owes_reply = true;
	} else if (settings->multi_master) {
		return;
	}
	counter_add(&requester->line->stats->unexpected_replies, 1);
}

static void settle_debts(struct fdl_requester *requester, struct fdl_peer *peer)
{
	peer->owes_reply = false;
	if (!peer->ack_doubt_ns)
		return;
	peer->ack_doubt_ns = requester->ack_doubt_ns = 0;
	FOR_EACH(other, requester->peers, FDL_ADDRESS_COUNT)
		requester->ack_doubt_ns = max_u64(requester->ack_doubt_ns, other->ack_doubt_ns);
}

static void pass_fence(struct fdl_requester *requester)
{
	settle_debts(requester, &requester->peers[requester->request.destination]);
	requester->ack_owed = false;
	requester->trusts_ack = true;
	requester->fencing = false;
	requester->attempts = 0;
	requester->state = FDL_REQUESTER_READY;
}

static void complete(struct fdl_requester *requester, const struct fdl_frame *frame)
{
	struct fdl_peer *peer = &requester->peers[requester->request.destination];

	requester->state = FDL_REQUESTER_IDLE;
	if (!is_counted(&requester->request))
		return;
	if (frame->format != FDL_SC && !peer->owes_reply)
		requester->ack_owed = requester->status_owed = false;
	/* More replies to first requests may follow, but their SAPs give them away. */
	if (!peer->operational && frame->ssap != FDL_SAP_NONE)
		settle_debts(requester, peer);
	peer->fcb = peer->operational && !peer->fcb;
	peer->operational = true;
}

bool fdl_requester_receive(struct fdl_requester *requester, const struct fdl_frame *frame,
			   uint64_t now_ns)
{
	if (!is_awaited(requester, frame)) {
		note_unexpected(requester, frame);
		return false;
	}
	durations_add(&peer_stats(requester)->reply_time, now_ns - requester->sent_ns);
	fdl_line_answered(requester->line, now_ns);
	requester->line->blamed = NULL;
	if (requester->fencing) {
		pass_fence(requester);
		return false;
	}
	complete(requester, frame);
	return true;
}

uint64_t fdl_requester_deadline_ns(const struct fdl_requester *requester)
{
	const struct fdl_line *line = requester->line;
	uint64_t frame_due_ns = fdl_line_frame_due_ns(line);

	if (frame_due_ns <= requester->due_ns)
		return requester->due_ns;
	/* A reply that has begun may finish, but endless garbage buys no endless wait. */
	return min_u64(frame_due_ns, requester->due_ns + line->settings->latency_ns +
					     fdl_characters_ns(line->settings, FDL_FRAME_MAX));
}

bool fdl_requester_expire(struct fdl_requester *requester)
{
	const struct fdl_request *request = &requester->request;
	struct fdl_peer *peer = &requester->peers[request->destination];
	bool retried = is_counted(request) && peer->operational;

	fdl_line_abandon_frame(requester->line);
	requester->line->blamed = NULL;
	counter_add(&peer_stats(requester)->timeouts, 1);
	if (awaits_status(requester)) {
		requester->status_owed = true;
	} else {
		peer->owes_reply = true;
	}
	if (!awaits_status(requester) && request->acknowledged) {
		requester->ack_owed = true;
		requester->ack_doubt_ns = peer->ack_doubt_ns =
			requester->due_ns +
			ACK_DOUBT_TIMEOUTS * fdl_answer_wait_ns(requester->line->settings);
	}
	if (retried && requester->attempts <= requester->line->settings->retries) {
		requester->state = FDL_REQUESTER_READY;
		return false;
	}
	peer->operational &= !is_counted(request);
	requester->state = FDL_REQUESTER_IDLE;
	return true;
}

void fdl_requester_reset_peer(struct fdl_requester *requester, uint8_t address)
{
	requester->peers[address].operational = false;
}
