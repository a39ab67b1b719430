#include "daemon/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/socket_address.h"
#include "daemon/log.h"

enum {
	BACKLOG = 512
};

static int find_activated(void)
{
	int count = sd_listen_fds(true);

	for (int fd = SD_LISTEN_FDS_START; fd < SD_LISTEN_FDS_START + count; fd++)
		if (sd_is_socket_unix(fd, SOCK_STREAM, true, NULL, 0) > 0 &&
		    fcntl(fd, F_SETFL, O_NONBLOCK) == 0)
			return fd;
	return -1;
}

/* Removes a socket that nobody listens on. Returns NULL, or why the path cannot be ours. */
static const char *clear_path(const struct sockaddr_un *address)
{
	struct stat status;

	if (lstat(address->sun_path, &status) < 0)
		return NULL;
	if (!S_ISSOCK(status.st_mode))
		return "something that is not a socket is there; name another path";

	int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	int error = connect(probe, (const struct sockaddr *)address, sizeof(*address)) < 0 ? errno
											   : 0;

	close(probe);
	if (!error || error == EAGAIN)
		return "another daemon is listening there; stop it, or name another socket";
	if (error != ECONNREFUSED)
		return strerror(error);
	return unlink(address->sun_path) < 0 ? strerror(errno) : NULL;
}

static const char *bind_and_listen(struct listener *listener, const struct sockaddr_un *address,
				   gid_t group)
{
	/* From its first moment, the socket is closed to other users. */
	mode_t mask = umask(S_IXUSR | S_IXGRP | S_IRWXO);
	int bound = bind(listener->fd, (const struct sockaddr *)address, sizeof(*address));

	umask(mask);
	if (bound < 0)
		return errno == ENOENT ? "its folder does not exist; create it" : strerror(errno);
	if (lchown(address->sun_path, -1, group) == 0 && listen(listener->fd, BACKLOG) == 0)
		return NULL;

	const char *cause = strerror(errno);

	unlink(address->sun_path);
	return cause;
}

static const char *create_own(struct listener *listener, const char *path, gid_t group)
{
	struct sockaddr_un address, folder;

	if (!socket_address_set(&address, path))
		return "the path is longer than 107 bytes; use a shorter one";
	listener->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (listener->fd < 0)
		return strerror(errno);

	/* Two daemons that start together must not each take the other's socket for stale. */
	folder = address;

	int lock = open(dirname(folder.sun_path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	for (int tries = 0; lock >= 0 && tries < 100 && flock(lock, LOCK_EX | LOCK_NB) < 0; tries++)
		usleep(10000);

	const char *cause = clear_path(&address);

	if (!cause)
		cause = bind_and_listen(listener, &address, group);
	if (lock >= 0)
		close(lock);
	return cause;
}

bool listener_open(struct listener *listener, const char *path, gid_t group)
{
	*listener = (struct listener){ .fd = find_activated() };
	if (listener->fd >= 0)
		return true;

	const char *cause = path ? create_own(listener, path, group)
				 : "systemd passed none; add --socket PATH";

	if (cause) {
		log_event(LOG_ERR, "socket", NULL, "cannot listen on %s: %s",
			  path ? path : "a socket", cause);
		listener_close(listener);
		return false;
	}
	listener->own_path = path;
	return true;
}

void listener_close(struct listener *listener)
{
	if (listener->own_path)
		unlink(listener->own_path);
	if (listener->fd >= 0)
		close(listener->fd);
	*listener = (struct listener){ .fd = -1 };
}
