/* Signals, systemd and real-time scheduling. */
#pragma once

#include "daemon/daemon.h"

void service_start(struct daemon *daemon);
void service_update_status(struct daemon *daemon);
void service_apply_real_time(struct daemon *daemon);
/* What is mapped by now, if the plan asks for that. */
bool service_lock_memory(const struct daemon *daemon);
/* Around work that keeps this thread from feeding the watchdog. */
void service_excuse_from_watchdog(bool excused);
