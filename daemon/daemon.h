/* The control thread's state. */
#pragma once

#include <ev.h>
#include <jansson.h>
#include <sys/types.h>

#include "config/plan.h"
#include "daemon/bus_thread.h"

struct client;
struct server;

struct options {
	const char *config, *socket, *device;
	const char *name;		   /* of the bus */
	gid_t socket_group, control_group; /* or -1 */
};

struct claim {
	struct client *owner; /* NULL if the outputs are free */
	uint32_t id;
	uint64_t deadline_ns;
	bool shared;
	bool attached; /* the bus thread has been told of the client's memory */
};

/* By address. */
struct daemon_slave {
	const struct plan_slave *plan; /* NULL if there is no such slave */
	uint32_t id;
	unsigned int watchdog_ms; /* the shortest that it may be running with */
	struct image_record outputs;
	struct claim claim;
	bool running;		 /* by the events so far */
	struct excerpt *dropout; /* the telegrams before its last one, or NULL */

	/* For the log. */
	uint32_t diagnosis_digest;
	uint64_t diagnosis_window_ns;
	unsigned int diagnosis_lines;
};

struct daemon {
	struct options options;
	struct ev_loop *loop;
	struct plan *plan;
	struct process_image *image;
	struct bus_thread *bus;
	struct server *server;
	struct daemon_slave slaves[FDL_ADDRESS_COUNT];
	uint32_t last_id;
	size_t job_count;
	uint64_t lost_events, dropped_telegrams;
	struct kept_alarm *alarms; /* the oldest first */
	json_int_t last_alarm_id, forgotten_alarms;
	bool stopping, reloading;
	bool restarting;   /* the reload under way restarts the whole bus */
	bool reload_again; /* SIGHUP came during it */

	bool has_port;
	char port_problem[256]; /* "" if there is none */

	ev_io bus_watcher;
	ev_timer port_timer, claim_timer, watchdog_timer, stop_timer, trace_timer;
	ev_signal signals[3];
	char notified_status[384];
};

#define FOR_EACH_SLAVE_OF(slave, daemon) \
	FOR_EACH(slave, (daemon)->plan->slaves, (daemon)->plan->slave_count)

/*
 * Takes over the plan, and starts the bus thread and a server on `listening_fd`, which may be -1.
 * The master has no port yet. Returns false with errno set. Close it whatever the result.
 */
bool daemon_open(struct daemon *daemon, struct plan *plan, int listening_fd);
void daemon_close(struct daemon *daemon);
