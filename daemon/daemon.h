/* The control thread's state, and what its files offer each other. */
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
	json_t *alarms; /* the recent ones, or NULL */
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

/* slaves.c: the plan's slaves as the bus thread reports them. */

/* Gives new ids to the slaves of `plan` that are not marked in `kept`, which may be NULL. */
void slaves_prepare(struct daemon *daemon, const struct plan *plan, const bool *kept,
		    struct bus_slave_setup setups[FDL_ADDRESS_COUNT]);
/* Makes `plan` the daemon's, once the bus thread runs with `setups`. */
void slaves_adopt(struct daemon *daemon, struct plan *plan, const struct bus_slave_setup *setups);
void slave_status(const struct daemon *daemon, const struct plan_slave *slave,
		  struct dp_status *status);
/* Returns whether they are valid. If not, they are zeros. */
bool slave_inputs(const struct daemon *daemon, const struct plan_slave *slave,
		  struct dp_bytes *inputs);
void slave_diagnosis(const struct daemon *daemon, const struct plan_slave *slave,
		     struct dp_bytes *diagnosis);

static inline struct daemon_slave *slave_of(struct daemon *daemon, const struct plan_slave *slave)
{
	return &daemon->slaves[slave->settings->address];
}

/* jobs.c */

/* Copies *job. The copy is freed after its `done`. */
void jobs_submit(struct daemon *daemon, const struct bus_job *job);
void jobs_start(struct daemon *daemon);
/* Blocks until all jobs are done, or for a second. Only for the start and the end. */
void jobs_drain(struct daemon *daemon);

/* outputs.c: what the socket's clients have written, and who may write. */

/* The outputs that the slave gets in OPERATE. */
void outputs_get(struct daemon *daemon, const struct plan_slave *slave, struct dp_bytes *outputs);
/* Between these two, outputs_set() makes changes that go out in the same cycle. */
void outputs_begin(struct daemon *daemon);
void outputs_commit(struct daemon *daemon);
void outputs_set(struct daemon *daemon, const struct plan_slave *slave, const uint8_t *bytes);
void claim_take(struct daemon *daemon, const struct plan_slave *slave, struct claim claim);
/* Makes the outputs safe. Any `why` is logged, and the owner is refused until it claims again. */
void claim_end(struct daemon *daemon, const struct plan_slave *slave, const char *why);
void claims_end_all(struct daemon *daemon, const struct client *owner, const char *why);
/* Ends those that have missed their deadline. */
void claims_review(struct daemon *daemon);

/* port.c: opens the port, and again when it comes back. */

/* Returns false if the port cannot work and waiting would not help. */
bool port_open(struct daemon *daemon, bool first_time);
void port_lost(struct daemon *daemon, int error);
void port_close(struct daemon *daemon);

/* report.c: events to the log and to the watchers. */

void report_event(struct daemon *daemon, const struct bus_event *event);
/* "active", "no-port" and so on. */
const char *report_access_name(const struct daemon *daemon);
/* Why the master cannot use the bus, or NULL. */
const char *report_problem(const struct daemon *daemon, struct arena *arena);

/* service.c: signals, systemd and real-time scheduling. */

void service_start(struct daemon *daemon);
void service_update_status(struct daemon *daemon);
void service_apply_real_time(struct daemon *daemon);
/* What is mapped by now, if the plan asks for that. */
bool service_lock_memory(const struct daemon *daemon);
/* Around work that keeps this thread from feeding the watchdog. */
void service_excuse_from_watchdog(bool excused);

/* reload.c */

/* Answers `client`, if there is one, now or later. */
void reload_start(struct daemon *daemon, struct client *client, bool dry_run, bool restart_bus);
