/* The control thread's end of the queues. */
#pragma once

#include "daemon/daemon.h"

/* Copies *job. The copy is freed after its `done`. */
void jobs_submit(struct daemon *daemon, const struct bus_job *job);
void jobs_start(struct daemon *daemon);
/* Blocks until all jobs are done, or for a second. Only for the start and the end. */
void jobs_drain(struct daemon *daemon);
