/* The real clock, for the programs. The protocol core is handed its time and never reads it. */
#pragma once

#include <time.h>

#include "base/util.h"

uint64_t clock_now_ns(void);
/* The time of day at a reading of that clock, in seconds since 1970. */
double clock_to_unix_s(uint64_t ns);
/* The same for the reading 0, in microseconds. */
int64_t clock_epoch_us(void);

/* A non-blocking timerfd on that clock, or a negative errno. */
int clock_timer_open(void);
/* Makes the timer readable from deadline_ns on, and unreadable until then. Takes TIME_NEVER. */
void clock_timer_set(int fd, uint64_t deadline_ns);
/* Such a deadline as the kernel's timers take it. */
struct timespec clock_timer_value(uint64_t deadline_ns);

/* Most deadlines are timeouts that never come, so a timer that is set too early may stay so. */
static inline bool clock_timer_needs_setting(uint64_t set_ns, uint64_t deadline_ns, uint64_t now_ns)
{
	return deadline_ns < set_ns || now_ns >= set_ns;
}
