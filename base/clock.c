#include "base/clock.h"

#include <errno.h>
#include <sys/timerfd.h>
#include <time.h>

uint64_t clock_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

int clock_timer_open(void)
{
	int fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

struct timespec clock_timer_value(uint64_t deadline_ns)
{
	/* To the kernel, zero means never. */
	uint64_t ns = deadline_ns == TIME_NEVER ? 0 : max_u64(deadline_ns, 1);

	return (struct timespec){ ns / NS_PER_S, ns % NS_PER_S };
}

void clock_timer_set(int fd, uint64_t deadline_ns)
{
	struct itimerspec setting = { .it_value = clock_timer_value(deadline_ns) };

	timerfd_settime(fd, TFD_TIMER_ABSTIME, &setting, NULL);
}

int64_t clock_epoch_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return ((int64_t)now.tv_sec * (int64_t)NS_PER_S + now.tv_nsec - (int64_t)clock_now_ns()) /
	       (int64_t)NS_PER_US;
}

double clock_to_unix_s(uint64_t ns)
{
	return (double)clock_epoch_us() / 1e6 + (double)ns / NS_PER_S;
}
