/* The client's end of a Varlink connection. It blocks, but never prints or ends the program. */
#pragma once

#include <jansson.h>

#include "base/util.h"

#define VARLINK_INTERFACE "io.profibusd.master"
#define SOCKET_FOLDER "/run/profibusd"

enum {
	VARLINK_FDS_MAX = 2
};

struct varlink {
	int fd;
	char *buffer;
	size_t length, capacity;
	int fds[VARLINK_FDS_MAX]; /* that came with replies; take one by setting it to -1 */
	size_t fd_count;
};

struct varlink_reply {
	json_t *parameters; /* never NULL; the caller owns it */
	char error[96];	    /* without the interface's name; "" if there is none */
	bool continues;
};

/* All return 0 or a negative errno: -ETIMEDOUT, -EPROTO, or -ECONNRESET once the daemon is gone. */

int varlink_connect(struct varlink *link, const char *path);
void varlink_close(struct varlink *link);

/* `method` is one of VARLINK_INTERFACE's. Takes over `parameters`, which may be NULL. */
int varlink_send(struct varlink *link, const char *method, json_t *parameters, bool more);
/* A negative timeout is none. */
int varlink_receive(struct varlink *link, int timeout_ms, struct varlink_reply *reply);
int varlink_call(struct varlink *link, const char *method, json_t *parameters, int timeout_ms,
		 struct varlink_reply *reply);
