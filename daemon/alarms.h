/* The recent alarms, and those that wait for an application's acknowledgement. */
#pragma once

#include "daemon/daemon.h"

/* Logs it, keeps it, and tells the watchers. */
void alarms_add(struct daemon *daemon, const struct plan_slave *slave, const struct dp_alarm *alarm,
		uint64_t time_ns);
/* The slave has restarted, which ends its alarms. */
void alarms_close(struct daemon *daemon, uint8_t address);
void alarms_release(struct daemon *daemon);
