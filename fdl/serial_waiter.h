/*
 * Waits for a reply inside read(), which wakes sooner than epoll and costs a fifth less.
 *
 * A signal from a timer ends the wait. Setting that timer for each reply would use the gain
 * up, so it stays set, and may end a later wait early or interrupt another system call.
 * A waiter belongs to the thread that starts it.
 */
#pragma once

#include <time.h>

#include "fdl/serial.h"

struct serial_waiter {
	int fd; /* -1 while it cannot be used */
	bool has_timer;
	timer_t timer;
	uint64_t alarm_ns; /* when the signal comes, or TIME_NEVER */
};

void serial_waiter_start(struct serial_waiter *waiter);
void serial_waiter_stop(struct serial_waiter *waiter);

/*
 * Opens the port of serial_open() once more, since that descriptor must never block. A `port`
 * of -1 only lets the last one go. If the system refuses, the waiter cannot be used.
 */
void serial_waiter_attach(struct serial_waiter *waiter, int port);

/* As serial_read(), but waits: at most until the deadline, and at most 10 ms. */
int serial_waiter_read(struct serial_waiter *waiter, uint64_t deadline_ns,
		       struct serial_receiver *receiver);
/* No signal comes until the next read. */
void serial_waiter_rest(struct serial_waiter *waiter);
