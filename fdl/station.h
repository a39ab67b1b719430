/*
 * A master station on layer 2. Bytes and the time go in; bytes, replies and the
 * next deadline come out. It makes no system calls, and allocates only when created.
 *
 * After each receive, and at each deadline, its driver does:
 *
 *	while ((size = fdl_station_poll(station, now, &bytes, &deadline))) {
 *		write(port, bytes, size);
 *		fdl_station_sent(station, now = clock());
 *	}
 */
#pragma once

#include "fdl/requester.h"
#include "fdl/serial.h"

struct fdl_station;

/* The layer above. */
struct fdl_user {
	/*
	 * The bus is free. Fill in a request and return true, or return false and
	 * set *wake_ns to when there will be one. Among several masters, returning
	 * false passes the token on.
	 */
	bool (*next_request)(void *context, uint64_t now_ns, struct fdl_request *request,
			     uint64_t *wake_ns);
	/*
	 * The request has ended. `reply` is NULL after an SDN and when none came. A
	 * request also ends, without this call, when access to the bus is lost.
	 */
	void (*confirm)(void *context, uint64_t now_ns, const struct fdl_frame *reply);
	void (*report)(void *context, const struct fdl_event *event);
	void *context;
};

/* Starts offline. `settings` and `stats` must outlive the station. */
struct fdl_station *fdl_station_create(const struct fdl_settings *settings, struct fdl_stats *stats,
				       struct fdl_user user);
void fdl_station_destroy(struct fdl_station *station);

/* Going online starts with listening. Going offline drops the request under way. */
void fdl_station_set_online(struct fdl_station *station, bool online, uint64_t now_ns);

void fdl_station_receive(struct fdl_station *station, const uint8_t *bytes, size_t count,
			 uint64_t now_ns);
/* A character with a parity or framing error, or a break. */
void fdl_station_receive_fault(struct fdl_station *station, uint64_t now_ns);
/* Both of these, for serial_read(). */
struct serial_receiver fdl_station_receiver(struct fdl_station *station);

/* Returns the size of a frame to write at once, or 0 and when to call again. */
size_t fdl_station_poll(struct fdl_station *station, uint64_t now_ns, const uint8_t **bytes,
			uint64_t *deadline_ns);
/* Takes the time after the write, so that being preempted before it shortens no wait. */
void fdl_station_sent(struct fdl_station *station, uint64_t now_ns);

bool fdl_station_awaits_reply(const struct fdl_station *station);

/* The next request to this address starts a new frame count. */
void fdl_station_reset_peer(struct fdl_station *station, uint8_t address);
