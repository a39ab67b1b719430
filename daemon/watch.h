/* Subscriptions. A watcher that falls behind loses events, is told so, and gets fresh values. */
#pragma once

#include "daemon/daemon.h"

void watch_publish(struct daemon *daemon, const struct bus_event *event);
void watch_publish_alarm(struct daemon *daemon, const struct plan_slave *slave, json_t *alarm);
/* Events were lost before they reached this thread. */
void watch_note_loss(struct daemon *daemon, uint64_t count);
void watch_note_reload(struct daemon *daemon);
