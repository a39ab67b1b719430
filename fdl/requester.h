/*
 * One request at a time: frame count bits, retries, and telling its reply from
 * the late reply to an earlier request.
 *
 * A reply carries no sequence number, and a short acknowledgement not even an
 * address. So while a late reply could pass for the next one, the requester first
 * asks for the station's FDL status. Bytes keep their order, so once the answer to
 * this "fence" is in, nothing older can follow. A station that is slow by itself can
 * be overtaken by another, though, so its acknowledgement stays in doubt for a while.
 */
#pragma once

#include "fdl/line.h"

struct fdl_request {
	uint8_t destination;
	enum fdl_request_function function;
	uint8_t dsap, ssap;
	const uint8_t *data;
	size_t length;
	/* A short acknowledgement is among the proper replies. */
	bool acknowledged;
};

static inline struct fdl_request fdl_status_request(uint8_t address)
{
	return (struct fdl_request){ address, FDL_REQUEST_STATUS, FDL_SAP_NONE,
				     .ssap = FDL_SAP_NONE };
}

struct fdl_peer {
	bool operational; /* it has answered, so frame count bits and retries apply */
	bool fcb;
	bool owes_reply;
	uint64_t ack_doubt_ns; /* until when an acknowledgement of its own may yet come */
};

struct fdl_requester {
	struct fdl_line *line;
	struct fdl_peer peers[FDL_ADDRESS_COUNT];
	bool ack_owed, status_owed;
	uint64_t ack_doubt_ns; /* the latest of the peers' */

	enum {
		FDL_REQUESTER_IDLE,
		FDL_REQUESTER_READY,
		FDL_REQUESTER_WAITING,
	} state;
	struct fdl_request request; /* its data is in `bytes` only */
	uint8_t bytes[FDL_FRAME_MAX], fence[FDL_FRAME_MAX];
	size_t size, fence_size;
	bool fencing, trusts_ack;
	unsigned int attempts;
	uint64_t sent_ns, due_ns;
};

/* Only when idle. */
void fdl_requester_start(struct fdl_requester *requester, const struct fdl_request *request,
			 uint64_t now_ns);
/* When ready: the frame to send now. */
size_t fdl_requester_frame(const struct fdl_requester *requester, const uint8_t **bytes);
/* That frame was written. Returns true if this ends the request, as it does for SDN. */
bool fdl_requester_sent(struct fdl_requester *requester, uint64_t now_ns);

/* Takes every frame but requests and tokens. Returns true if it is the awaited reply. */
bool fdl_requester_receive(struct fdl_requester *requester, const struct fdl_frame *frame,
			   uint64_t now_ns);

/* When waiting: the time at which to call fdl_requester_expire(). */
uint64_t fdl_requester_deadline_ns(const struct fdl_requester *requester);
/* Ends an attempt. Returns true if it was the last one. */
bool fdl_requester_expire(struct fdl_requester *requester);

/* The next request to this station is a first one: sent once, with FCV clear. */
void fdl_requester_reset_peer(struct fdl_requester *requester, uint8_t address);
