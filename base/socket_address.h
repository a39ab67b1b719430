/* A path as the address of a local socket. */
#pragma once

#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "base/util.h"

/* Returns false if the path is too long. */
static inline bool socket_address_set(struct sockaddr_un *address, const char *path)
{
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	return memccpy(address->sun_path, path, '\0', sizeof(address->sun_path));
}
