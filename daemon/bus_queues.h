/* Jobs to the bus thread and back, and its events. No side ever waits or allocates. */
#pragma once

#include "daemon/bus_outputs.h"
#include "dp/command.h"

struct bus_event {
	enum {
		BUS_EVENT_MASTER,
		BUS_EVENT_INPUTS, /* they differ from the last ones */
		BUS_EVENT_ALARM,
		BUS_EVENT_PORT_LOST, /* `error`; the bus thread has closed it */
	} type;
	uint64_t time_ns;
	union {
		struct dp_event master;
		struct {
			uint8_t address;
			struct dp_bytes bytes;
		} inputs;
		struct {
			uint8_t address;
			struct dp_alarm alarm;
		} alarm;
		int error;
	};
};

enum {
	BUS_EVENTS_MAX = 1024 /* a power of two */
};

struct bus_event_queue {
	_Atomic uint32_t written, read;
	struct counter lost;
	struct bus_event events[BUS_EVENTS_MAX];
};

/* Whether `spare` places would stay free after one more event. */
bool bus_event_has_room(const struct bus_event_queue *queue, uint32_t spare);
/* NULL, and counted as lost, unless there is such room. */
struct bus_event *bus_event_reserve(struct bus_event_queue *queue, uint32_t spare);
void bus_event_commit(struct bus_event_queue *queue);
/* The oldest event, if it came before position `end`. */
const struct bus_event *bus_event_peek(const struct bus_event_queue *queue, uint32_t end);
void bus_event_consume(struct bus_event_queue *queue);

struct daemon;

/* The control thread allocates it, and does not touch it until `done`. */
struct bus_job {
	enum {
		BUS_JOB_COMMAND, /* `command`; with DP_COMMAND_CONFIGURE also `setups` */
		BUS_JOB_PORT,	 /* closes the port, then takes the new one unless `fd` is -1 */
		BUS_JOB_CLAIM,	 /* `claim` for command.address */
		BUS_JOB_NOTHING, /* when it is done, so are all claim and port jobs before it */
	} type;
	struct dp_command command;
	const struct bus_slave_setup *setups; /* by address */
	int fd, blocking_fd;		      /* from serial_open_twice() */
	struct bus_claim claim;

	void (*done)(struct daemon *daemon, struct bus_job *job); /* may be NULL */
	void *context;
	struct client *client; /* who waits for it, or NULL; for the control thread only */

	struct bus_job *next;
	uint32_t events_before; /* the event queue's position when it was done */
};

struct bus_job_queue {
	struct bus_job *_Atomic newest;
};

void bus_job_push(struct bus_job_queue *queue, struct bus_job *job);
/* All jobs as a list, the oldest first. */
struct bus_job *bus_job_take_all(struct bus_job_queue *queue);
