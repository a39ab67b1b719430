/* A tty set up for PROFIBUS: raw, 8E1 with damaged characters marked, and ours alone. */
#pragma once

#include "fdl/parity_marks.h"

enum rs485_mode {
	RS485_KEEP, /* as the board or the adapter has it */
	RS485_OFF,
	RS485_ON, /* with the board's polarity */
	RS485_RTS_HIGH,
	RS485_RTS_LOW,
};

struct serial_settings {
	uint32_t bits_per_s;
	enum rs485_mode rs485;
	bool low_latency;
};

struct serial_failure {
	/* Waiting may help: the port is absent, or udev has not finished with it. */
	bool transient;
	char cause[160];
	const char *remedy;
};

/* Returns a non-blocking descriptor, or a negative errno and fills in *failure. */
int serial_open(const char *path, const struct serial_settings *settings,
		struct serial_failure *failure);
/* As serial_open(), with a second descriptor whose reads block, or -1 if the system refuses it. */
int serial_open_twice(const char *path, const struct serial_settings *settings, int *blocking_fd,
		      struct serial_failure *failure);
/* Drops unsent bytes, so that it never blocks. */
void serial_close(int fd);

/* The rate that a tty is set to, or 0. */
uint32_t serial_rate(int fd);

/* What a 16550A makes of a rate, given its clock / 16. */
uint32_t serial_divided_rate(uint32_t baud_base, uint32_t bits_per_s);

struct serial_receiver {
	void (*bytes)(void *context, const uint8_t *bytes, size_t count, uint64_t now_ns);
	void (*fault)(void *context, uint64_t now_ns);
	void *context;
	struct parity_marks marks;
};

/* For polling in a loop: a read that finds nothing may wait for the kernel's worker. */
bool serial_is_worth_reading(int fd);
/* Passes on what has arrived. Returns how many raw bytes, or a negative errno: the port is gone. */
int serial_read(int fd, struct serial_receiver *receiver);
/* A frame that does not fit is dropped, as if lost on the wire. Fails as serial_read() does. */
int serial_write(int fd, const uint8_t *bytes, size_t count);
