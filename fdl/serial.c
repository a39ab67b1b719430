#include "fdl/serial.h"

/* termios2 comes from the kernel's header, which cannot be mixed with <termios.h>. */
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/clock.h"

enum {
	RATE_TOLERANCE_PER_MILLE = 3,
	FORMAT_FLAGS = CSIZE | CSTOPB | PARENB | PARODD | CMSPAR,
	/* Fractional dividers, which the 16550A's arithmetic misjudges, have faster clocks. */
	PC_BAUD_BASE_MAX = 921600,
};

PRINTF_LIKE(4)
static int fail(struct serial_failure *failure, int error, const char *remedy, const char *format,
		...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(failure->cause, sizeof(failure->cause), format, arguments);
	va_end(arguments);
	failure->remedy = remedy;
	failure->transient = error == ENOENT || error == ENODEV || error == ENXIO || error == EIO;
	return -error;
}

static int fail_with_errno(struct serial_failure *failure, int error)
{
	if (error == EBUSY || error == EWOULDBLOCK)
		return fail(failure, EBUSY, "stop that program, or name another port",
			    "another program is using the port");
	if (error == ENOTTY)
		return fail(failure, error, "name a tty, such as /dev/ttyUSB0",
			    "this is not a serial port");
	return fail(failure, error, "check the adapter and the path", "%s", strerror(error));
}

/* The kernel makes a device's node for root alone, and udev gives it a group a little later. */
static bool awaits_udev(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISCHR(status.st_mode) && status.st_uid == 0 &&
	       status.st_gid == 0;
}

static int fail_to_open(struct serial_failure *failure, const char *path, int error)
{
	if (error == EPERM)
		return fail(failure, error,
			    "let the service or container use this device; systemd calls that "
			    "DeviceAllow=",
			    "%s", strerror(error));
	if (error != EACCES)
		return fail_with_errno(failure, error);
	if (!awaits_udev(path))
		return fail(failure, error, "add this user to the port's group, usually dialout",
			    "%s", strerror(error));
	fail(failure, error, "if that lasts, give the port a group with a udev rule",
	     "only root may open it");
	failure->transient = true;
	return -error;
}

static bool is_pty(int fd)
{
	struct stat status;

	return fstat(fd, &status) == 0 && major(status.st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
	       major(status.st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

uint32_t serial_divided_rate(uint32_t baud_base, uint32_t bits_per_s)
{
	return baud_base / max_u64((baud_base + bits_per_s / 2) / bits_per_s, 1);
}

/* Drivers accept any rate. Most report a substitute; the 8250 driver only echoes the request. */
static uint32_t achieved_rate(int fd, const struct termios2 *applied)
{
	struct serial_struct port = { 0 };

	if (applied->c_ospeed && ioctl(fd, TIOCGSERIAL, &port) == 0 && port.type >= PORT_8250 &&
	    port.type <= PORT_16550A && port.baud_base > 0 && port.baud_base <= PC_BAUD_BASE_MAX)
		return serial_divided_rate(port.baud_base, applied->c_ospeed);
	return applied->c_ospeed;
}

/* Starts from nothing, so that no setting of the port's last user survives. */
static int apply_format(int fd, uint32_t bits_per_s, struct serial_failure *failure)
{
	struct termios2 applied, wanted = {
		.c_iflag = INPCK | PARMRK,
		.c_cflag = BOTHER | CS8 | PARENB | CREAD | CLOCAL,
		.c_cc = { [VMIN] = 1 },
		.c_ispeed = bits_per_s,
		.c_ospeed = bits_per_s,
	};
	int discipline = N_TTY;

	if (ioctl(fd, TIOCSETD, &discipline) < 0 || ioctl(fd, TCSETS2, &wanted) < 0 ||
	    ioctl(fd, TCGETS2, &applied) < 0)
		return fail_with_errno(failure, errno);

	uint32_t achieved = achieved_rate(fd, &applied);

	if (labs((long)achieved - (long)bits_per_s) * INT64_C(1000) >
	    (int64_t)bits_per_s * RATE_TOLERANCE_PER_MILLE)
		return fail(failure, ERANGE, "choose another baud rate or another adapter",
			    "the port cannot do the baud rate %u bit/s; it would run at %u bit/s",
			    bits_per_s, achieved);
	/* A pty has no characters on a wire, and so no parity. */
	if ((applied.c_cflag & FORMAT_FLAGS) != (CS8 | PARENB) && !is_pty(fd))
		return fail(failure, EOPNOTSUPP,
			    "use another port; on a Raspberry Pi, the PL011 and not the mini UART",
			    "the port cannot do 8 data bits with even parity");
	return 0;
}

static int apply_rs485(int fd, enum rs485_mode mode, struct serial_failure *failure)
{
	const uint32_t polarities = SER_RS485_RTS_ON_SEND | SER_RS485_RTS_AFTER_SEND;
	struct serial_rs485 rs485 = { 0 };

	if (mode == RS485_KEEP)
		return 0;
	ioctl(fd, TIOCGRS485, &rs485);
	if (mode == RS485_OFF && !(rs485.flags & SER_RS485_ENABLED))
		return 0;
	if (mode != RS485_ON || !(rs485.flags & polarities))
		rs485.flags = (rs485.flags & ~polarities) |
			      (mode == RS485_RTS_LOW ? SER_RS485_RTS_AFTER_SEND
						     : SER_RS485_RTS_ON_SEND);
	rs485.flags &= ~SER_RS485_ENABLED;
	rs485.flags |= mode == RS485_OFF ? 0 : SER_RS485_ENABLED;
	/* These are whole milliseconds, and a slave may answer within microseconds. */
	rs485.delay_rts_before_send = rs485.delay_rts_after_send = 0;

	uint32_t checked = SER_RS485_ENABLED | (mode >= RS485_RTS_HIGH ? polarities : 0);
	uint32_t wanted = rs485.flags & checked;

	if (ioctl(fd, TIOCSRS485, &rs485) < 0)
		return fail(failure, EOPNOTSUPP,
			    "remove rs485: from the bus YAML; USB adapters switch direction by "
			    "themselves",
			    "the port's driver has no RS-485 mode");
	/* The driver drops what it cannot do and returns the rest. */
	if ((rs485.flags & checked) != wanted)
		return fail(failure, EOPNOTSUPP, "try rs485: on, which keeps the board's polarity",
			    "the port's driver cannot do this RS-485 mode");
	return 0;
}

/* Only FTDI adapters heed the flag, so failing to set it is harmless. */
static void apply_latency(int fd, bool low)
{
	struct serial_struct port;

	if (ioctl(fd, TIOCGSERIAL, &port) < 0)
		return;
	/* A custom divisor left behind would silently replace the rate. */
	port.flags &= ~(ASYNC_LOW_LATENCY | ASYNC_SPD_MASK);
	port.flags |= low ? ASYNC_LOW_LATENCY : 0;
	ioctl(fd, TIOCSSERIAL, &port);
}

static int configure(int fd, const struct serial_settings *settings, struct serial_failure *failure)
{
	/* The lock stops root, which TIOCEXCL does not. Nothing is changed until both are held. */
	if (ioctl(fd, TIOCEXCL) < 0)
		return fail_with_errno(failure, errno);
	apply_latency(fd, settings->low_latency);

	int error = apply_format(fd, settings->bits_per_s, failure);

	if (!error)
		error = apply_rs485(fd, settings->rs485, failure);
	if (error)
		return error;
	ioctl(fd, TCXONC, TCOON);
	ioctl(fd, TIOCCBRK);
	ioctl(fd, TCFLSH, TCIOFLUSH);
	return 0;
}

static int open_locked(const char *path, struct serial_failure *failure)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	if (fd < 0)
		return fail_to_open(failure, path, errno);
	if (flock(fd, LOCK_EX | LOCK_NB) == 0)
		return fd;

	int error = fail_with_errno(failure, errno);

	close(fd);
	return error;
}

/* By its descriptor, since the path may lead to another adapter by now. */
static int reopen_blocking(int port)
{
	char path[32];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", port);

	/* Opened as blocking, it could wait for a carrier. */
	int fd = open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	if (fd >= 0)
		fcntl(fd, F_SETFL, 0);
	return fd;
}

int serial_open_twice(const char *path, const struct serial_settings *settings, int *blocking_fd,
		      struct serial_failure *failure)
{
	int fd = open_locked(path, failure);

	if (fd < 0)
		return fd;

	/* Now, because an exclusive port refuses even its owner. */
	int second = blocking_fd ? reopen_blocking(fd) : -1;
	int error = configure(fd, settings, failure);

	if (error) {
		if (second >= 0)
			close(second);
		serial_close(fd);
		return error;
	}
	if (blocking_fd)
		*blocking_fd = second;
	return fd;
}

int serial_open(const char *path, const struct serial_settings *settings,
		struct serial_failure *failure)
{
	return serial_open_twice(path, settings, NULL, failure);
}

void serial_close(int fd)
{
	ioctl(fd, TCFLSH, TCOFLUSH);
	ioctl(fd, TIOCNXCL);
	close(fd);
}

uint32_t serial_rate(int fd)
{
	struct termios2 settings;

	return ioctl(fd, TCGETS2, &settings) == 0 ? settings.c_ospeed : 0;
}

bool serial_is_worth_reading(int fd)
{
	int count;

	return ioctl(fd, FIONREAD, &count) < 0 || count > 0;
}

int serial_read(int fd, struct serial_receiver *receiver)
{
	uint8_t buffer[1024], *rest = buffer;
	ssize_t size = read(fd, buffer, sizeof(buffer));

	if (size < 0)
		return errno == EAGAIN || errno == EINTR ? 0 : -errno;
	if (size == 0)
		return -ENODEV;

	/* After the read, so that no idle time is counted from before a byte arrived. */
	uint64_t now_ns = clock_now_ns();

	for (size_t left = size; left;) {
		const uint8_t *good = rest;
		struct parity_run run = parity_marks_decode(&receiver->marks, &rest, &left);

		if (run.count)
			receiver->bytes(receiver->context, good, run.count, now_ns);
		if (run.fault)
			receiver->fault(receiver->context, now_ns);
	}
	return (int)size;
}

int serial_write(int fd, const uint8_t *bytes, size_t count)
{
	ssize_t written = TEMP_FAILURE_RETRY(write(fd, bytes, count));

	if (written < 0 && errno != EAGAIN)
		return -errno;
	/* Whatever is stuck in the queue is out of date, and must not go out later. */
	if (written != (ssize_t)count)
		ioctl(fd, TCFLSH, TCOFLUSH);
	return 0;
}
