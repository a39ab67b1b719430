/* Passes events to the log and to the watchers. */
#pragma once

#include "daemon/daemon.h"

void report_event(struct daemon *daemon, const struct bus_event *event);
/* "active", "no-port" and so on. */
const char *report_access_name(const struct daemon *daemon);
/* Why the master cannot use the bus, or NULL. */
const char *report_problem(const struct daemon *daemon, struct arena *arena);
