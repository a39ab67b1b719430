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
	int fd; /* or -1 */
	bool has_timer;
	timer_t timer;
	uint64_t alarm_ns; /* when the signal comes, or TIME_NEVER */
};

void serial_waiter_start(struct serial_waiter *waiter);
void serial_waiter_stop(struct serial_waiter *waiter);

/* Closes the descriptor that it had, and takes over the second of serial_open_twice(), or -1. */
void serial_waiter_attach(struct serial_waiter *waiter, int blocking_fd);
/* Not without that descriptor, nor if the system has refused the timer. */
bool serial_waiter_is_usable(const struct serial_waiter *waiter);

/* As serial_read(), but waits: at most until the deadline, and at most 10 ms. */
int serial_waiter_read(struct serial_waiter *waiter, uint64_t deadline_ns,
		       struct serial_receiver *receiver);
/* No signal comes until the next read. */
void serial_waiter_rest(struct serial_waiter *waiter);
