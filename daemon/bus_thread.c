#include "daemon/bus_thread.h"

#include <errno.h>
#include <ev.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "daemon/bus_bridge.h"
#include "dp/transmit.h"
#include "fdl/serial_waiter.h"

enum {
	STACK_SIZE = 256 * 1024,
	/* In a row, so that jobs get their turn on a line that never rests. */
	SHORT_WAITS_MAX = 4,
};

/* Going to sleep and waking up would take longer than such a wait, and more processor time. */
#define SHORT_WAIT_NS (20 * NS_PER_US)
/* About what a read takes that finds nothing. */
#define READ_NS UINT64_C(1200)

struct bus_thread {
	pthread_t thread;
	struct bus_job_queue inbox;
	struct bus_bridge bridge;
	int inbox_fd, outbox_fd;
	_Atomic bool stopping, busy_poll;
	struct counter steps;
	uint64_t steps_seen; /* by the control thread */

	/* The rest is the bus thread's alone. */
	struct ev_loop *loop;
	ev_io port, timer, wakeup;
	uint64_t deadline_ns; /* the master's next */
	uint64_t timer_ns;    /* when the timer fires or has fired */
	struct dp_master *master;
	struct serial_receiver receiver;
	struct serial_waiter waiter;
};

static void close_port(struct bus_thread *bus)
{
	serial_waiter_attach(&bus->waiter, -1);
	if (ev_is_active(&bus->port)) {
		ev_io_stop(bus->loop, &bus->port);
		serial_close(bus->port.fd);
		dp_master_set_port(bus->master, false, clock_now_ns());
	}
}

static void take_port(struct bus_thread *bus, int fd, int blocking_fd)
{
	close_port(bus);
	if (fd < 0)
		return;
	serial_waiter_attach(&bus->waiter, blocking_fd);
	ev_io_set(&bus->port, fd, EV_READ);
	ev_io_start(bus->loop, &bus->port);
	bus->receiver.marks = (struct parity_marks){ 0 };
	dp_master_set_port(bus->master, true, clock_now_ns());
}

/* At once, because an adapter that returns gets another name while the old one is open. */
static void lose_port(struct bus_thread *bus, int error)
{
	bus_bridge_report_lost_port(&bus->bridge, error);
	close_port(bus);
}

static void read_port(struct bus_thread *bus)
{
	int count = ev_is_active(&bus->port) ? serial_read(bus->port.fd, &bus->receiver) : 0;

	if (count < 0)
		lose_port(bus, count);
}

static void drive_master(struct bus_thread *bus)
{
	for (int error; (error = dp_transmit(bus->master, bus->port.fd, &bus->deadline_ns));)
		lose_port(bus, error);
}

static void tell_news(struct bus_thread *bus)
{
	counter_add(&bus->steps, 1);
	if (bus->bridge.has_news)
		eventfd_write(bus->outbox_fd, 1);
	bus->bridge.has_news = false;
}

/* Begins no read that would end after the deadline, and so delay the next request. */
static void watch_port_until(struct bus_thread *bus, uint64_t deadline_ns)
{
	uint64_t now_ns;

	while ((now_ns = clock_now_ns()) + READ_NS < deadline_ns)
		read_port(bus);
	while (now_ns < deadline_ns)
		now_ns = clock_now_ns();
	/* If this thread was held up, bytes may have come since the last read. */
	if (now_ns > deadline_ns + READ_NS)
		read_port(bus);
}

static void step(struct bus_thread *bus)
{
	drive_master(bus);
	for (int waits = 0;
	     bus->deadline_ns < clock_now_ns() + SHORT_WAIT_NS && waits < SHORT_WAITS_MAX;
	     waits++) {
		watch_port_until(bus, bus->deadline_ns);
		drive_master(bus);
	}
	tell_news(bus);
}

/* The port is read whatever woke us, so that a reply that is waiting never counts as a timeout. */
static void on_port_or_timer(struct ev_loop *loop, ev_io *watcher, int events UNUSED)
{
	struct bus_thread *bus = watcher->data;

	ev_clear_pending(loop, &bus->port);
	ev_clear_pending(loop, &bus->timer);
	read_port(bus);
	step(bus);
}

static void start_job(struct bus_thread *bus, struct bus_job *job)
{
	if (job->type == BUS_JOB_COMMAND) {
		dp_master_submit(bus->master, &job->command, clock_now_ns());
		return;
	}
	if (job->type == BUS_JOB_PORT)
		take_port(bus, job->fd, job->blocking_fd);
	else if (job->type == BUS_JOB_CLAIM)
		bus_outputs_claim(&bus->bridge.outputs, job->command.address, &job->claim);
	bus_bridge_finish_job(&bus->bridge, job);
}

static void start_jobs(struct bus_thread *bus)
{
	for (struct bus_job *job = bus_job_take_all(&bus->inbox), *next; job; job = next) {
		next = job->next;
		start_job(bus, job);
	}
}

static void on_wakeup(struct ev_loop *loop, ev_io *watcher, int events)
{
	struct bus_thread *bus = watcher->data;
	eventfd_t count;

	eventfd_read(bus->inbox_fd, &count);
	start_jobs(bus);
	on_port_or_timer(loop, watcher, events);
}

static void sleep_in_loop(struct bus_thread *bus)
{
	serial_waiter_rest(&bus->waiter);
	if (clock_timer_needs_setting(bus->timer_ns, bus->deadline_ns, clock_now_ns())) {
		clock_timer_set(bus->timer.fd, bus->deadline_ns);
		bus->timer_ns = bus->deadline_ns;
	}
	ev_run(bus->loop, EVRUN_ONCE);
}

/* Jobs can wait, since nothing is sent until the reply has come or is overdue. */
static void sleep_for_reply(struct bus_thread *bus)
{
	int count = serial_waiter_read(&bus->waiter, bus->deadline_ns, &bus->receiver);

	if (count < 0)
		lose_port(bus, count);
	else if (!count)
		read_port(bus);
	start_jobs(bus);
	step(bus);
}

static void poll_once(struct bus_thread *bus)
{
	serial_waiter_rest(&bus->waiter);
	start_jobs(bus);
	/* At a deadline, it is worth waiting for bytes that the kernel still holds. */
	if (clock_now_ns() >= bus->deadline_ns || serial_is_worth_reading(bus->port.fd))
		read_port(bus);
	drive_master(bus);
	tell_news(bus);
}

static void *run(void *context)
{
	struct bus_thread *bus = context;

	serial_waiter_start(&bus->waiter);
	while (!bus->stopping) {
		if (bus->busy_poll)
			poll_once(bus);
		else if (serial_waiter_is_usable(&bus->waiter) &&
			 fdl_station_awaits_reply(dp_master_station(bus->master)))
			sleep_for_reply(bus);
		else
			sleep_in_loop(bus);
	}
	start_jobs(bus);
	close_port(bus);
	serial_waiter_stop(&bus->waiter);
	return NULL;
}

static void watch(struct bus_thread *bus, ev_io *watcher, int fd,
		  void (*callback)(struct ev_loop *loop, ev_io *watcher, int events))
{
	ev_io_init(watcher, callback, fd, EV_READ);
	watcher->data = bus;
	if (fd >= 0)
		ev_io_start(bus->loop, watcher);
}

/* libev grows its list of pending watchers on demand, which must not be in mid-cycle. */
static void reserve_pending_places(struct bus_thread *bus)
{
	ev_io *const watchers[] = { &bus->port, &bus->timer, &bus->wakeup };

	FOR_EACH(watcher, watchers, ARRAY_SIZE(watchers))
		ev_feed_event(bus->loop, *watcher, EV_READ);
}

/* The process's signals are the control thread's, so the new thread starts with all blocked. */
static int create_thread(struct bus_thread *bus)
{
	pthread_attr_t attributes;
	sigset_t all;

	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	pthread_attr_setsigmask_np(&attributes, &all);

	int error = pthread_create(&bus->thread, &attributes, run, bus);

	pthread_attr_destroy(&attributes);
	if (!error)
		pthread_setname_np(bus->thread, "profibusd-bus");
	return error;
}

static void destroy(struct bus_thread *bus, int timer_fd)
{
	if (bus->loop)
		ev_loop_destroy(bus->loop);
	dp_master_destroy(bus->master);
	close(timer_fd);
	close(bus->inbox_fd);
	close(bus->outbox_fd);
	free(bus);
}

struct bus_thread *bus_thread_start(const struct dp_settings *settings,
				    const struct bus_slave_setup setups[FDL_ADDRESS_COUNT],
				    struct process_image *image)
{
	struct bus_thread *bus = must_alloc(sizeof(*bus));
	int timer_fd = clock_timer_open();

	bus->master = dp_master_create(settings, &image->stats,
				       bus_bridge_init(&bus->bridge, image));
	bus->receiver = fdl_station_receiver(dp_master_station(bus->master));
	bus->inbox_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	bus->outbox_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	bus->loop = ev_loop_new(EVBACKEND_EPOLL | EVFLAG_NOENV | EVFLAG_NOTIMERFD);
	bus_bridge_set_up_slaves(&bus->bridge, setups);

	int error = timer_fd < 0 || bus->inbox_fd < 0 || bus->outbox_fd < 0 || !bus->loop ? EMFILE
											  : 0;

	if (!error) {
		watch(bus, &bus->port, -1, on_port_or_timer);
		watch(bus, &bus->timer, timer_fd, on_port_or_timer);
		watch(bus, &bus->wakeup, bus->inbox_fd, on_wakeup);
		reserve_pending_places(bus);
		error = create_thread(bus);
	}
	if (!error)
		return bus;
	destroy(bus, timer_fd);
	errno = error;
	return NULL;
}

void bus_thread_stop(struct bus_thread *bus)
{
	bus->stopping = true;
	eventfd_write(bus->inbox_fd, 1);
	pthread_join(bus->thread, NULL);
	destroy(bus, bus->timer.fd);
}

pthread_t bus_thread_id(const struct bus_thread *bus)
{
	return bus->thread;
}

void bus_thread_set_busy_poll(struct bus_thread *bus, bool on)
{
	bus->busy_poll = on;
	eventfd_write(bus->inbox_fd, 1);
}

void bus_thread_submit(struct bus_thread *bus, struct bus_job *job)
{
	bus_job_push(&bus->inbox, job);
	eventfd_write(bus->inbox_fd, 1);
}

int bus_thread_fd(const struct bus_thread *bus)
{
	return bus->outbox_fd;
}

void bus_thread_collect(struct bus_thread *bus, struct daemon *daemon,
			void (*take_event)(struct daemon *daemon, const struct bus_event *event),
			void (*take_job)(struct daemon *daemon, struct bus_job *job))
{
	eventfd_t count;

	eventfd_read(bus->outbox_fd, &count);

	/* Every job that was done before an event up to here is in the list that follows. */
	uint32_t end = bus->bridge.events.written;

	for (struct bus_job *job = bus_job_take_all(&bus->bridge.outbox), *next;; job = next) {
		const struct bus_event *event;

		while ((event = bus_event_peek(&bus->bridge.events,
					       job ? job->events_before : end))) {
			take_event(daemon, event);
			bus_event_consume(&bus->bridge.events);
		}
		if (!job)
			return;
		next = job->next;
		take_job(daemon, job);
	}
}

uint64_t bus_thread_lost_events(const struct bus_thread *bus)
{
	return counter_get(&bus->bridge.events.lost);
}

bool bus_thread_is_alive(struct bus_thread *bus)
{
	uint64_t before = bus->steps_seen;

	bus->steps_seen = counter_get(&bus->steps);
	eventfd_write(bus->inbox_fd, 1);
	return bus->steps_seen != before;
}
