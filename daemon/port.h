/* Opens the port, and again when it comes back. */
#pragma once

#include "daemon/daemon.h"

/* Returns false if the port cannot work and waiting would not help. */
bool port_open(struct daemon *daemon, bool first_time);
void port_lost(struct daemon *daemon, int error);
void port_close(struct daemon *daemon);
