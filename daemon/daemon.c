#include "daemon/daemon.h"

#include <stdlib.h>

#include "daemon/alarms.h"
#include "daemon/jobs.h"
#include "daemon/server.h"
#include "daemon/slaves.h"

bool daemon_open(struct daemon *daemon, struct plan *plan, int listening_fd)
{
	struct bus_slave_setup setups[FDL_ADDRESS_COUNT];

	slaves_prepare(daemon, plan, NULL, setups);
	slaves_adopt(daemon, plan, setups);
	daemon->loop = ev_default_loop(EVFLAG_NOENV | EVFLAG_NOTIMERFD);
	daemon->image = daemon->loop ? process_image_create() : NULL;
	daemon->bus = daemon->image ? bus_thread_start(&plan->dp, setups, daemon->image) : NULL;
	if (!daemon->bus)
		return false;
	daemon->server = server_create(daemon, listening_fd);
	jobs_start(daemon);
	return true;
}

void daemon_close(struct daemon *daemon)
{
	if (daemon->bus) {
		server_close(daemon->server);
		jobs_drain(daemon);
		server_destroy(daemon->server);
		bus_thread_stop(daemon->bus);
	}
	if (daemon->image)
		process_image_destroy(daemon->image);
	FOR_EACH(slave, daemon->slaves, FDL_ADDRESS_COUNT)
		free(slave->dropout);
	alarms_release(daemon);
	plan_destroy(daemon->plan);
}
