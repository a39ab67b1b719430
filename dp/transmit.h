/* Where a master meets the real clock and a serial port. */
#pragma once

#include "dp/master.h"

/*
 * Writes all that is due, and sets when to call again. A negative errno means that the
 * port is gone, and leaves *deadline_ns unknown.
 */
int dp_transmit(struct dp_master *master, int fd, uint64_t *deadline_ns);
