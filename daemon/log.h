/* The control thread's log: to the journal with fields if stderr leads there, else to stderr. */
#pragma once

#include <syslog.h>

#include "config/plan.h"

void log_open(const char *bus_name);

/* `event` is a stable word for the field PROFIBUS_EVENT. `slave` may be NULL. */
PRINTF_LIKE(4)
void log_event(int priority, const char *event, const struct plan_slave *slave, const char *format,
	       ...);
void log_messages(const struct messages *messages);
