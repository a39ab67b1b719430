#include "tools/ctl/own_port.h"

#include <poll.h>
#include <stdlib.h>

#include "base/clock.h"
#include "dp/transmit.h"

struct own_port {
	int fd;
	struct dp_master *master;
	struct dp_stats stats;
	struct serial_receiver receiver;
	struct dp_command start;
	bool done;
	const char *problem;
	char text[160];
};

static void take_report(void *context, const struct dp_event *event)
{
	struct own_port *port = context;

	if (event->type != DP_EVENT_FDL)
		return;
	if (event->fdl.type == FDL_EVENT_ONLY_GARBAGE)
		port->problem =
			"only garbage is coming in; another master may be running at another "
			"baud rate, or the wiring or termination is wrong";
	if (event->fdl.type == FDL_EVENT_ACCESS && event->fdl.access == FDL_ACCESS_OTHER_MASTER) {
		snprintf(port->text, sizeof(port->text),
			 "the master at address %u is using this bus; stop it, or listen with "
			 "profibusctl sniff",
			 event->fdl.address);
		port->problem = port->text;
	}
}

static void command_done(void *context, struct dp_command *command)
{
	struct own_port *port = context;

	port->done |= command != &port->start;
}

struct own_port *own_port_open(const struct plan *plan, struct serial_failure *failure)
{
	int fd = serial_open(plan->device, &plan->serial, failure);

	if (fd < 0)
		return NULL;

	struct own_port *port = must_alloc(sizeof(*port));

	/* In STOP there are no cycles, so the other hooks are never called. */
	port->master = dp_master_create(
		&plan->dp, &port->stats,
		(struct dp_hooks){ take_report, .command_done = command_done, .context = port });
	port->fd = fd;
	port->receiver = fdl_station_receiver(dp_master_station(port->master));
	port->start = (struct dp_command){ DP_COMMAND_MODE, .mode = DP_STOP };
	dp_master_set_port(port->master, true, clock_now_ns());
	dp_master_submit(port->master, &port->start, clock_now_ns());
	return port;
}

void own_port_close(struct own_port *port)
{
	if (!port)
		return;
	serial_close(port->fd);
	dp_master_destroy(port->master);
	free(port);
}

/* Returns false if the port is gone. */
static bool step(struct own_port *port)
{
	uint64_t deadline_ns;

	if (dp_transmit(port->master, port->fd, &deadline_ns) < 0)
		return false;
	if (port->done)
		return true;

	uint64_t wait_ns = min_u64(deadline_ns - min_u64(deadline_ns, clock_now_ns()),
				   NS_PER_S - 1);

	ppoll(&(struct pollfd){ port->fd, .events = POLLIN }, 1,
	      &(struct timespec){ .tv_nsec = (long)wait_ns }, NULL);
	return serial_read(port->fd, &port->receiver) >= 0;
}

const char *own_port_run(struct own_port *port, struct dp_command *command)
{
	if (port->problem)
		return port->problem;
	port->done = false;
	dp_master_submit(port->master, command, clock_now_ns());
	while (!port->done && !port->problem)
		if (!step(port))
			port->problem = "the port has gone away";
	return port->problem;
}
