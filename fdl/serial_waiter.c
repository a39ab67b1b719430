#include "fdl/serial_waiter.h"

#include <signal.h>
#include <unistd.h>

#include "base/clock.h"

/* The caller can look after its other work this often. */
#define WAIT_MAX_NS (10 * NS_PER_MS)
/* A signal that comes just before the read interrupts nothing, so it is repeated. */
#define REPEAT_NS NS_PER_MS

/* The name that Linux documents, and older C libraries lack. */
#ifndef sigev_notify_thread_id
#define sigev_notify_thread_id _sigev_un._tid
#endif

static void interrupt(int number UNUSED)
{
}

void serial_waiter_start(struct serial_waiter *waiter)
{
	struct sigevent event = { .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGRTMIN };
	sigset_t own;

	*waiter = (struct serial_waiter){ .fd = -1, .alarm_ns = TIME_NEVER };
	event.sigev_notify_thread_id = gettid();
	sigemptyset(&own);
	sigaddset(&own, SIGRTMIN);
	waiter->has_timer = sigaction(SIGRTMIN, &(struct sigaction){ .sa_handler = interrupt },
				      NULL) == 0 &&
			    pthread_sigmask(SIG_UNBLOCK, &own, NULL) == 0 &&
			    timer_create(CLOCK_MONOTONIC, &event, &waiter->timer) == 0;
}

void serial_waiter_stop(struct serial_waiter *waiter)
{
	serial_waiter_attach(waiter, -1);
	if (waiter->has_timer)
		timer_delete(waiter->timer);
}

static void set_alarm(struct serial_waiter *waiter, uint64_t alarm_ns)
{
	struct itimerspec setting = { .it_interval.tv_nsec = REPEAT_NS,
				      .it_value = clock_timer_value(alarm_ns) };

	timer_settime(waiter->timer, TIMER_ABSTIME, &setting, NULL);
	waiter->alarm_ns = alarm_ns;
}

void serial_waiter_rest(struct serial_waiter *waiter)
{
	if (waiter->alarm_ns != TIME_NEVER)
		set_alarm(waiter, TIME_NEVER);
}

void serial_waiter_attach(struct serial_waiter *waiter, int blocking_fd)
{
	serial_waiter_rest(waiter);
	if (waiter->fd >= 0)
		close(waiter->fd);
	waiter->fd = blocking_fd;
}

bool serial_waiter_is_usable(const struct serial_waiter *waiter)
{
	return waiter->has_timer && waiter->fd >= 0;
}

int serial_waiter_read(struct serial_waiter *waiter, uint64_t deadline_ns,
		       struct serial_receiver *receiver)
{
	uint64_t now_ns = clock_now_ns(), end_ns = min_u64(deadline_ns, now_ns + WAIT_MAX_NS);

	if (now_ns >= end_ns)
		return 0;
	if (clock_timer_needs_setting(waiter->alarm_ns, end_ns, now_ns))
		set_alarm(waiter, end_ns);
	return serial_read(waiter->fd, receiver);
}
