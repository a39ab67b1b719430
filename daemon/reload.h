/*
 * Changes to a new plan. As a rule that is one job for the bus thread. To restart the
 * whole bus, it is preceded by going OFFLINE and closing the port.
 */
#pragma once

#include "daemon/daemon.h"

/* Answers `client`, if there is one, now or later. */
void reload_start(struct daemon *daemon, struct client *client, bool dry_run, bool restart_bus);
