/* The command socket. Each datagram is one command, and gets "ok ..." or "error ...". */
#pragma once

#include "tools/sim/commands.h"

/* Returns a non-blocking socket, or -1 after printing why. */
int sim_control_open(const char *path);
/* Answers one waiting command. */
void sim_control_serve(int fd,
		       struct sim_outcome (*run)(void *context, const char *line,
						 struct arena *arena),
		       void *context);

/* Sends the words as one command and prints the answer. Returns an exit status. */
int sim_control_tell(const char *path, char *const *words, int count);
