#include "fdl/station.h"

#include <stdlib.h>

#include "base/memory.h"
#include "fdl/sole_master.h"
#include "fdl/token_ring.h"

struct fdl_station {
	const struct fdl_settings *settings;
	struct fdl_stats *stats;
	struct fdl_user user;
	bool online;
	enum fdl_access access; /* as last reported */

	struct fdl_line line;
	struct fdl_requester requester;
	struct sole_master sole;
	struct token_ring ring;

	bool polling_gap;	   /* the request under way is the ring's, not the user's */
	uint64_t blocked_since_ns; /* since when the line has not been idle, or 0 */
	uint8_t ring_frame[FDL_FRAME_MAX];
	size_t ring_frame_size; /* 0 unless it is being sent */
};

struct fdl_station *fdl_station_create(const struct fdl_settings *settings, struct fdl_stats *stats,
				       struct fdl_user user)
{
	struct fdl_station *station = must_alloc(sizeof(*station));

	station->settings = settings;
	station->stats = stats;
	station->user = user;
	return station;
}

void fdl_station_destroy(struct fdl_station *station)
{
	free(station);
}

static void drop_request(struct fdl_station *station)
{
	if (station->requester.state == FDL_REQUESTER_WAITING)
		fdl_requester_expire(&station->requester);
	station->requester.state = FDL_REQUESTER_IDLE;
}

static void update_access(struct fdl_station *station)
{
	struct fdl_event event = { FDL_EVENT_ACCESS, FDL_ACCESS_OFFLINE, station->sole.other };

	if (station->online)
		event.access = station->settings->multi_master ? token_ring_access(&station->ring)
							       : station->sole.access;
	if (event.access == station->access)
		return;
	station->access = event.access;
	drop_request(station);
	station->user.report(station->user.context, &event);
}

void fdl_station_set_online(struct fdl_station *station, bool online, uint64_t now_ns)
{
	if (online && !station->online) {
		fdl_line_init(&station->line, station->settings, station->stats,
			      (struct fdl_event_sink){ station->user.report,
						       station->user.context });
		station->requester = (struct fdl_requester){ .line = &station->line };
		sole_master_start(&station->sole, &station->line, now_ns);
		token_ring_start(&station->ring, &station->line, now_ns);
		station->blocked_since_ns = 0;
	}
	station->online = online;
	update_access(station);
}

static void confirm(struct fdl_station *station, const struct fdl_frame *reply, uint64_t now_ns)
{
	if (station->polling_gap)
		token_ring_gap_result(&station->ring, reply);
	else
		station->user.confirm(station->user.context, now_ns, reply);
}

static void end_attempt(struct fdl_station *station, uint64_t now_ns)
{
	if (fdl_requester_expire(&station->requester))
		confirm(station, NULL, now_ns);
}

static bool may_request(const struct fdl_station *station)
{
	return station->settings->multi_master ? token_ring_holds(&station->ring)
					       : station->access == FDL_ACCESS_ACTIVE;
}

static void take_frame(struct fdl_station *station, const struct fdl_frame *frame, uint64_t now_ns)
{
	bool from_master = fdl_frame_is_from_master(frame);

	if (station->settings->multi_master)
		token_ring_hear(&station->ring, frame, now_ns);
	else if (from_master)
		sole_master_hear(&station->sole, frame, now_ns);
	update_access(station);

	if (!from_master && fdl_requester_receive(&station->requester, frame, now_ns))
		confirm(station, frame, now_ns);
	/* A second token has turned up. What is left of the user's request waits for ours. */
	if (!may_request(station) && station->polling_gap)
		drop_request(station);
	else if (!may_request(station) && station->requester.state == FDL_REQUESTER_WAITING)
		end_attempt(station, now_ns);
}

void fdl_station_receive(struct fdl_station *station, const uint8_t *bytes, size_t count,
			 uint64_t now_ns)
{
	struct fdl_decode_result result;

	while (station->online && fdl_line_receive(&station->line, &bytes, &count, now_ns, &result))
		take_frame(station, &result.frame, now_ns);
}

void fdl_station_receive_fault(struct fdl_station *station, uint64_t now_ns)
{
	if (station->online)
		fdl_line_receive_fault(&station->line, now_ns);
}

static void take_bytes(void *context, const uint8_t *bytes, size_t count, uint64_t now_ns)
{
	fdl_station_receive(context, bytes, count, now_ns);
}

static void take_fault(void *context, uint64_t now_ns)
{
	fdl_station_receive_fault(context, now_ns);
}

struct serial_receiver fdl_station_receiver(struct fdl_station *station)
{
	return (struct serial_receiver){ take_bytes, take_fault, .context = station };
}

/*
 * When a request may go out. On a line that never falls idle it goes out all the same
 * after a while, so that it fails and the slave is reported missing.
 */
static uint64_t request_time_ns(struct fdl_station *station, uint64_t now_ns)
{
	const struct fdl_settings *settings = station->settings;
	uint64_t free_ns = fdl_line_free_ns(&station->line, TIMING_TID1);

	if (now_ns >= free_ns)
		return now_ns;
	if (!station->blocked_since_ns)
		station->blocked_since_ns = now_ns;
	return min_u64(free_ns, max_u64(station->blocked_since_ns, station->line.own_idle_ns) +
					fdl_characters_ns(settings, 2 * FDL_FRAME_MAX) +
					fdl_answer_wait_ns(settings));
}

static bool start_user_request(struct fdl_station *station, uint64_t now_ns, uint64_t *deadline_ns)
{
	struct fdl_request request;

	if (!station->user.next_request(station->user.context, now_ns, &request, deadline_ns))
		return false;
	station->polling_gap = false;
	fdl_requester_start(&station->requester, &request, now_ns);
	return true;
}

/* Leaves a request or a frame of the ring's to be sent, or sets the deadline. */
static void run_ring(struct fdl_station *station, uint64_t now_ns, uint64_t *deadline_ns)
{
	struct token_ring_action action = token_ring_poll(&station->ring, now_ns);

	update_access(station);
	if (action.type == RING_REQUEST) {
		if (station->requester.state == FDL_REQUESTER_READY ||
		    start_user_request(station, now_ns, deadline_ns))
			return;
		token_ring_release(&station->ring, now_ns);
		action = token_ring_poll(&station->ring, now_ns);
	}
	if (action.type == RING_POLL_GAP) {
		struct fdl_request request = fdl_status_request(action.address);

		station->polling_gap = true;
		fdl_requester_start(&station->requester, &request, now_ns);
	} else if (action.type == RING_SEND) {
		station->ring_frame_size = fdl_frame_encode(&action.frame, station->ring_frame);
	} else {
		*deadline_ns = action.until_ns;
	}
}

/* Whether to send what the requester has, or to look for something new to send. */
static bool has_request(const struct fdl_station *station)
{
	return station->requester.state == FDL_REQUESTER_READY && may_request(station);
}

size_t fdl_station_poll(struct fdl_station *station, uint64_t now_ns, const uint8_t **bytes,
			uint64_t *deadline_ns)
{
	*deadline_ns = TIME_NEVER;
	if (!station->online)
		return 0;
	if (station->requester.state == FDL_REQUESTER_WAITING) {
		*deadline_ns = fdl_requester_deadline_ns(&station->requester);
		if (now_ns < *deadline_ns)
			return 0;
		end_attempt(station, now_ns);
	}
	if (!station->settings->multi_master) {
		*deadline_ns = sole_master_poll(&station->sole, now_ns);
		update_access(station);
	} else if (!may_request(station)) {
		run_ring(station, now_ns, deadline_ns);
	}

	/* The user is asked as late as possible, so that it sends its newest data. */
	if (may_request(station)) {
		*deadline_ns = request_time_ns(station, now_ns);
		if (now_ns < *deadline_ns)
			return 0;
		station->blocked_since_ns = 0;
		if (!has_request(station) && station->settings->multi_master)
			run_ring(station, now_ns, deadline_ns);
		else if (!has_request(station))
			start_user_request(station, now_ns, deadline_ns);
	}
	if (has_request(station))
		return fdl_requester_frame(&station->requester, bytes);
	*bytes = station->ring_frame;
	return station->ring_frame_size;
}

void fdl_station_sent(struct fdl_station *station, uint64_t now_ns)
{
	if (station->ring_frame_size) {
		fdl_line_sent(&station->line, station->ring_frame, station->ring_frame_size,
			      TIMING_TID1, now_ns);
		station->ring_frame_size = 0;
		token_ring_sent(&station->ring, now_ns);
		update_access(station);
	} else if (fdl_requester_sent(&station->requester, now_ns)) {
		confirm(station, NULL, now_ns);
	}
}

bool fdl_station_awaits_reply(const struct fdl_station *station)
{
	return station->requester.state == FDL_REQUESTER_WAITING;
}

void fdl_station_reset_peer(struct fdl_station *station, uint8_t address)
{
	fdl_requester_reset_peer(&station->requester, address);
}
