/* The port's settings, as far as a pty keeps them. tests/vm has the real drivers. */
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "fdl/serial_waiter.h"
#include "tests/support/test.h"

static int open_pty(void)
{
	int fd = posix_openpt(O_RDWR | O_NOCTTY);

	assert_true(fd >= 0 && unlockpt(fd) == 0);
	return fd;
}

static void take_bytes(void *context, const uint8_t *bytes, size_t count, uint64_t now_ns UNUSED)
{
	const char **seen = context;

	*seen = TEXT("%s%s ", *seen, hex_format(&test_arena, bytes, count));
}

TEST(every_rate_and_setting_is_applied_whatever_was_left)
{
	FOR_EACH(rate, baud_rates, BAUD_RATE_COUNT) {
		struct termios2 left = { ~0U & ~PARMRK, ~0U, B300 | CS5 | CSTOPB | PARODD | CRTSCTS,
					 ICANON | ECHO | ISIG, .c_cc = { [VTIME] = 9 } };
		struct serial_failure failure;
		int pty = open_pty();

		assert_int_equal(ioctl(pty, TCSETS2, &left), 0);

		int fd = serial_open(ptsname(pty),
				     &(struct serial_settings){ .bits_per_s = rate->bits_per_s },
				     &failure);

		assert_true(fd >= 0 && ioctl(fd, TCGETS2, &left) == 0);
		assert_true(left.c_ospeed == rate->bits_per_s && left.c_ispeed == rate->bits_per_s);
		assert_int_equal(left.c_iflag, INPCK | PARMRK);
		assert_int_equal(left.c_cflag & (CSIZE | CSTOPB | PARODD | CRTSCTS | CLOCAL),
				 CS8 | CLOCAL);
		assert_true(!left.c_oflag && !left.c_lflag && left.c_cc[VMIN] == 1 &&
			    !left.c_cc[VTIME]);
		serial_close(fd);
		close(pty);
	}
}

TEST(bytes_pass_unchanged_until_the_port_is_gone)
{
	const char *seen = "";
	struct serial_receiver receiver = { take_bytes, .context = &seen };
	struct serial_failure failure;
	int pty = open_pty(),
	    fd = serial_open(ptsname(pty), &(struct serial_settings){ .bits_per_s = 19200 },
			     &failure);

	assert_int_equal(write(pty, "\xff\x00\x0d\x11\x03\xff", 6), 6);
	while (strlen(seen) < 18 && poll(&(struct pollfd){ fd, .events = POLLIN }, 1, 10000) > 0)
		assert_true(serial_read(fd, &receiver) >= 0);
	assert_string_equal(seen, "ff 00 0d 11 03 ff ");
	close(pty);
	assert_true(serial_read(fd, &receiver) < 0 &&
		    serial_write(fd, (const uint8_t *)"x", 1) < 0);
	serial_close(fd);
}

struct waiting {
	int pty, fd;
	const char *seen;
	struct serial_receiver receiver;
	struct serial_waiter waiter;
};

static void begin_waiting(struct waiting *port)
{
	struct serial_failure failure;
	int blocking_fd = -1;

	*port = (struct waiting){ open_pty(), .seen = "", { take_bytes, .context = &port->seen } };
	port->fd = serial_open_twice(ptsname(port->pty),
				     &(struct serial_settings){ .bits_per_s = 19200 }, &blocking_fd,
				     &failure);
	serial_waiter_start(&port->waiter);
	assert_false(serial_waiter_is_usable(&port->waiter));
	serial_waiter_attach(&port->waiter, blocking_fd);
	assert_true(serial_waiter_is_usable(&port->waiter));
}

static int wait_until(struct waiting *port, uint64_t deadline_ns)
{
	return serial_waiter_read(&port->waiter, deadline_ns, &port->receiver);
}

static void end_waiting(struct waiting *port)
{
	serial_waiter_stop(&port->waiter);
	serial_close(port->fd);
}

TEST(a_waiter_gets_bytes_from_a_port_that_stays_exclusive)
{
	struct waiting port;
	int exclusive = 0;

	begin_waiting(&port);
	assert_true(ioctl(port.fd, TIOCGEXCL, &exclusive) == 0 && exclusive);
	assert_true(fcntl(port.fd, F_GETFL) & O_NONBLOCK);
	assert_false(fcntl(port.waiter.fd, F_GETFL) & O_NONBLOCK);
	assert_int_equal(write(port.pty, "\xff\x00\xe5", 3), 3);
	while (strlen(port.seen) < 9)
		assert_true(wait_until(&port, TIME_NEVER) >= 0);
	assert_string_equal(port.seen, "ff 00 e5 ");
	close(port.pty);
	assert_true(wait_until(&port, TIME_NEVER) < 0);
	end_waiting(&port);
}

/* The shortest deadlines pass between setting the timer and reading. A lost signal would hang. */
TEST(every_wait_on_a_silent_port_ends)
{
	struct waiting port;

	begin_waiting(&port);
	assert_int_equal(wait_until(&port, TIME_NEVER), 0);
	for (uint64_t ns = 0; ns < 20 * NS_PER_US; ns += 50) {
		uint64_t deadline_ns = clock_now_ns() + ns;

		serial_waiter_rest(&port.waiter);
		assert_int_equal(wait_until(&port, deadline_ns), 0);
		assert_true(clock_now_ns() >= deadline_ns);
	}
	close(port.pty);
	end_waiting(&port);
}

TEST(the_waiters_signal_costs_no_frame)
{
	struct waiting port;
	uint8_t byte;

	begin_waiting(&port);
	/* So that it arrives at every point of a write in turn. */
	for (long ns = 1; ns < 20000; ns += 10) {
		timer_settime(port.waiter.timer, 0, &(struct itimerspec){ .it_value.tv_nsec = ns },
			      NULL);
		assert_int_equal(serial_write(port.fd, (const uint8_t *)"x", 1), 0);
		timer_settime(port.waiter.timer, 0, &(struct itimerspec){ 0 }, NULL);
		assert_int_equal(poll(&(struct pollfd){ port.pty, .events = POLLIN }, 1, 10000), 1);
		assert_int_equal(read(port.pty, &byte, 1), 1);
	}
	close(port.pty);
	end_waiting(&port);
}

TEST(what_cannot_work_is_refused_by_name)
{
	struct serial_settings settings = { .bits_per_s = 19200 };
	struct serial_failure failure;
	int pty = open_pty(), fd = serial_open(ptsname(pty), &settings, &failure), exclusive = 0;

	assert_true(ioctl(fd, TIOCGEXCL, &exclusive) == 0 && exclusive);
	assert_int_equal(serial_open(ptsname(pty), &settings, &failure), -EBUSY);
	serial_close(fd);
	assert_true(serial_open("/dev/null", &settings, &failure) < 0 && !failure.transient);
	assert_contains(failure.cause, "not a serial port");
	assert_true(serial_open("/nonexistent/tty", &settings, &failure) < 0 && failure.transient);
	settings.rs485 = RS485_RTS_LOW;
	assert_true(serial_open(ptsname(pty), &settings, &failure) < 0);
	assert_contains(failure.cause, "no RS-485 mode");
	close(pty);
}

/* The last close of a pty's slave side shows as a hang-up on the other. */
TEST(a_port_that_is_refused_stays_open_under_neither_descriptor)
{
	struct serial_settings settings = { .bits_per_s = 19200, .rs485 = RS485_ON };
	struct pollfd pty = { open_pty(), .events = POLLIN };
	struct serial_failure failure;
	int blocking_fd;

	assert_true(serial_open_twice(ptsname(pty.fd), &settings, &blocking_fd, &failure) < 0);
	assert_int_equal(poll(&pty, 1, 0), 1);
	assert_true(pty.revents & POLLHUP);
	close(pty.fd);
}

TEST(a_pc_uart_misses_the_odd_rates)
{
	assert_int_equal(serial_divided_rate(115200, 19200), 19200);
	assert_int_equal(serial_divided_rate(115200, 45450), 38400);
	assert_int_equal(serial_divided_rate(115200, 93750), 115200);
}
