#include "daemon/port.h"

#include <errno.h>
#include <string.h>

#include "daemon/jobs.h"
#include "daemon/log.h"

#define RETRY_S 0.2

static void on_retry(struct ev_loop *loop UNUSED, ev_timer *timer, int events UNUSED)
{
	port_open(timer->data, false);
}

static void retry_later(struct daemon *daemon)
{
	ev_timer_stop(daemon->loop, &daemon->port_timer);
	ev_timer_init(&daemon->port_timer, on_retry, RETRY_S, 0);
	daemon->port_timer.data = daemon;
	ev_timer_start(daemon->loop, &daemon->port_timer);
}

static void note_problem(struct daemon *daemon, const struct serial_failure *failure, bool fatal)
{
	char problem[sizeof(daemon->port_problem)];

	snprintf(problem, sizeof(problem), "cannot open %.80s: %s", daemon->plan->device,
		 failure->cause);
	if (strcmp(problem, daemon->port_problem) == 0)
		return;
	memcpy(daemon->port_problem, problem, sizeof(problem));
	log_event(failure->transient ? LOG_WARNING : LOG_ERR, "port", NULL, "%s; %s%s", problem,
		  fatal ? "" : "waiting for it; ", failure->remedy);
}

bool port_open(struct daemon *daemon, bool first_time)
{
	const struct plan *plan = daemon->plan;
	struct serial_failure failure;
	int blocking_fd;
	int fd = serial_open_twice(plan->device, &plan->serial, &blocking_fd, &failure);
	bool fatal = fd < 0 && first_time && !failure.transient;

	if (fd >= 0) {
		daemon->has_port = true;
		daemon->port_problem[0] = '\0';
		log_event(LOG_INFO, "port", NULL, "opened %s at %s as master %u", plan->device,
			  plan->dp.fdl.timing.rate->name, plan->dp.fdl.address);
		jobs_submit(daemon, &(struct bus_job){ BUS_JOB_PORT, .fd = fd,
						       .blocking_fd = blocking_fd });
	} else {
		note_problem(daemon, &failure, fatal);
		retry_later(daemon);
	}
	return !fatal;
}

void port_lost(struct daemon *daemon, int error)
{
	if (!daemon->has_port)
		return;
	daemon->has_port = false;
	snprintf(daemon->port_problem, sizeof(daemon->port_problem), "lost %.80s: %s",
		 daemon->plan->device,
		 error == -ENODEV || error == -EIO ? "the adapter is gone" : strerror(-error));
	log_event(LOG_ERR, "port", NULL, "%s", daemon->port_problem);
	retry_later(daemon);
}

void port_close(struct daemon *daemon)
{
	ev_timer_stop(daemon->loop, &daemon->port_timer);
	daemon->has_port = false;
	jobs_submit(daemon, &(struct bus_job){ BUS_JOB_PORT, .fd = -1 });
}
