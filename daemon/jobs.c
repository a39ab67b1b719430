#include "daemon/jobs.h"

#include <poll.h>
#include <stdlib.h>

#include "base/clock.h"
#include "daemon/log.h"
#include "daemon/report.h"
#include "daemon/server.h"
#include "daemon/watch.h"

void jobs_submit(struct daemon *daemon, const struct bus_job *job)
{
	struct bus_job *copy = must_alloc(sizeof(*copy));

	*copy = *job;
	if (copy->client)
		client_await(copy->client);
	daemon->job_count++;
	bus_thread_submit(daemon->bus, copy);
}

static void take_job(struct daemon *daemon, struct bus_job *job)
{
	daemon->job_count--;
	if (job->done)
		job->done(daemon, job);
	if (job->client)
		client_resume(job->client);
	free(job);
}

static void on_news(struct ev_loop *loop UNUSED, ev_io *watcher, int events UNUSED)
{
	struct daemon *daemon = watcher->data;

	bus_thread_collect(daemon->bus, daemon, report_event, take_job);

	uint64_t lost = bus_thread_lost_events(daemon->bus) - daemon->lost_events;

	if (lost) {
		if (!daemon->lost_events)
			log_event(LOG_WARNING, "overflow", NULL,
				  "the event queue overflowed, so the log and watchers may miss "
				  "changes; stats counts them");
		daemon->lost_events += lost;
		watch_note_loss(daemon, lost);
	}
}

void jobs_start(struct daemon *daemon)
{
	ev_io_init(&daemon->bus_watcher, on_news, bus_thread_fd(daemon->bus), EV_READ);
	daemon->bus_watcher.data = daemon;
	ev_io_start(daemon->loop, &daemon->bus_watcher);
}

void jobs_drain(struct daemon *daemon)
{
	struct pollfd news = { bus_thread_fd(daemon->bus), .events = POLLIN };

	for (uint64_t end_ns = clock_now_ns() + NS_PER_S;
	     daemon->job_count && clock_now_ns() < end_ns;)
		if (poll(&news, 1, 100) > 0)
			on_news(daemon->loop, &daemon->bus_watcher, EV_READ);
}
