#include "daemon/service.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <systemd/sd-daemon.h>

#include "base/text.h"
#include "daemon/jobs.h"
#include "daemon/log.h"
#include "daemon/reload.h"
#include "daemon/report.h"
#include "daemon/slaves.h"

#define EXCUSE_US (60 * NS_PER_S / NS_PER_US)

void service_update_status(struct daemon *daemon)
{
	struct arena arena = { 0 };
	const char *problem = report_problem(daemon, &arena);
	char status[sizeof(daemon->notified_status)];
	size_t up = 0;

	FOR_EACH_SLAVE_OF(slave, daemon) {
		struct dp_status now;

		slave_status(daemon, slave, &now);
		up += now.state == DP_STATE_DATA_EXCHANGE;
	}
	snprintf(status, sizeof(status), "STATUS=%zu of %zu slaves up, mode %s%s%s", up,
		 daemon->plan->slave_count, dp_mode_names[atomic_load(&daemon->image->mode)],
		 problem ? "; " : "", problem ? text_escape(&arena, problem) : "");
	if (strcmp(status, daemon->notified_status) != 0)
		sd_notify(false, memcpy(daemon->notified_status, status, sizeof(status)));
	arena_release(&arena);
}

static void pin(struct daemon *daemon)
{
	int cpu = daemon->plan->cpu;
	cpu_set_t allowed;

	sched_getaffinity(0, sizeof(allowed), &allowed);
	if (cpu >= 0) {
		CPU_ZERO(&allowed);
		CPU_SET(cpu, &allowed);
	}
	if (pthread_setaffinity_np(bus_thread_id(daemon->bus), sizeof(allowed), &allowed))
		log_event(LOG_WARNING, "real-time", NULL,
			  "cannot pin the bus thread to processor %d; give cpu: one that is there",
			  cpu);
}

/* Not MCL_FUTURE: under a limit, clients' buffers could then make an allocation fail. */
bool service_lock_memory(const struct daemon *daemon)
{
	return !(daemon->plan->priority || daemon->plan->busy_poll) || mlockall(MCL_CURRENT) == 0;
}

void service_apply_real_time(struct daemon *daemon)
{
	const struct sched_param priority = { daemon->plan->priority };

	/* First, since a thread that spins at real-time priority may keep this one from running. */
	bus_thread_set_busy_poll(daemon->bus, false);

	int error = pthread_setschedparam(bus_thread_id(daemon->bus),
					  priority.sched_priority ? SCHED_FIFO : SCHED_OTHER,
					  &priority);

	if (error)
		log_event(LOG_WARNING, "real-time", NULL,
			  "running without real-time priority: %s; raise LimitRTPRIO or ulimit -r, "
			  "or set priority: 0",
			  strerror(error));
	if (!service_lock_memory(daemon))
		log_event(LOG_WARNING, "real-time", NULL,
			  "running without locked memory: %s; raise LimitMEMLOCK or ulimit -l",
			  strerror(errno));
	pin(daemon);
	bus_thread_set_busy_poll(daemon->bus, daemon->plan->busy_poll);
}

void service_excuse_from_watchdog(bool excused)
{
	uint64_t watchdog_us;

	if (sd_watchdog_enabled(false, &watchdog_us) > 0)
		sd_notifyf(false, "WATCHDOG_USEC=%" PRIu64,
			   watchdog_us + (excused ? EXCUSE_US : 0));
}

static void finish_stop(struct daemon *daemon, struct bus_job *job UNUSED)
{
	log_event(LOG_INFO, "stop", NULL, "stopped");
	ev_break(daemon->loop, EVBREAK_ALL);
}

static void on_stop_timer(struct ev_loop *loop, ev_timer *timer UNUSED, int events UNUSED)
{
	log_event(LOG_WARNING, "stop", NULL,
		  "the slaves could not be released in time; their watchdogs take over");
	ev_break(loop, EVBREAK_ALL);
}

static void stop(struct daemon *daemon)
{
	const struct dp_settings *dp = &daemon->plan->dp;
	/* The cycle under way, one to clear the outputs, one to release, and one to spare. */
	uint64_t patience_ns = NS_PER_S +
			       4 * (dp->fdl.timing.worst_cycle_ns + daemon->plan->cycle_ns);

	if (daemon->stopping)
		return;
	daemon->stopping = true;
	sd_notify(false, "STOPPING=1");
	log_event(LOG_INFO, "stop", NULL,
		  "stopping: clearing the outputs and releasing the slaves");
	jobs_submit(daemon, &(struct bus_job){ .command = { DP_COMMAND_MODE, .mode = DP_OFFLINE },
					       .done = finish_stop });
	ev_timer_init(&daemon->stop_timer, on_stop_timer, (double)patience_ns / NS_PER_S, 0);
	ev_timer_start(daemon->loop, &daemon->stop_timer);
}

static void on_signal(struct ev_loop *loop UNUSED, ev_signal *watcher, int events UNUSED)
{
	if (watcher->signum == SIGHUP)
		reload_start(watcher->data, NULL, false, false);
	else
		stop(watcher->data);
}

static void on_watchdog_timer(struct ev_loop *loop UNUSED, ev_timer *timer, int events UNUSED)
{
	struct daemon *daemon = timer->data;

	if (bus_thread_is_alive(daemon->bus))
		sd_notify(false, "WATCHDOG=1");
}

void service_start(struct daemon *daemon)
{
	static const int signals[ARRAY_SIZE(daemon->signals)] = { SIGTERM, SIGINT, SIGHUP };
	uint64_t watchdog_us;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		ev_signal_init(&daemon->signals[i], on_signal, signals[i]);
		daemon->signals[i].data = daemon;
		ev_signal_start(daemon->loop, &daemon->signals[i]);
	}
	if (sd_watchdog_enabled(false, &watchdog_us) > 0) {
		ev_timer_init(&daemon->watchdog_timer, on_watchdog_timer, 0,
			      (double)watchdog_us / 4e6);
		daemon->watchdog_timer.data = daemon;
		ev_timer_start(daemon->loop, &daemon->watchdog_timer);
	}
}
