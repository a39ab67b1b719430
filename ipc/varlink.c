#include "ipc/varlink.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/socket_address.h"

enum {
	READ_SIZE = 16384,
	REPLY_MAX = 64 << 20,
};

int varlink_connect(struct varlink *link, const char *path)
{
	struct sockaddr_un address;
	/* This also bounds connect(), should the daemon hang with a full backlog. */
	const struct timeval patience = { .tv_sec = 10 };

	*link = (struct varlink){ .fd = -1 };
	if (!socket_address_set(&address, path))
		return -ENAMETOOLONG;
	link->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (link->fd >= 0 &&
	    setsockopt(link->fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience)) == 0 &&
	    connect(link->fd, (struct sockaddr *)&address, sizeof(address)) == 0)
		return 0;

	int error = -errno;

	varlink_close(link);
	return error;
}

void varlink_close(struct varlink *link)
{
	FOR_EACH(fd, link->fds, link->fd_count)
		if (*fd >= 0)
			close(*fd);
	if (link->fd >= 0)
		close(link->fd);
	free(link->buffer);
	*link = (struct varlink){ .fd = -1 };
}

int varlink_send(struct varlink *link, const char *method, json_t *parameters, bool more)
{
	json_t *call = json_pack("{ss+ so* so*}", "method", VARLINK_INTERFACE ".", method,
				 "parameters", parameters, "more", more ? json_true() : NULL);
	char *text = json_dumps(call, JSON_COMPACT);
	int error = text ? 0 : -ENOMEM;

	for (size_t at = 0, size = text ? strlen(text) + 1 : 0; at < size && !error;) {
		ssize_t sent = send(link->fd, text + at, size - at, MSG_NOSIGNAL);

		if (sent >= 0)
			at += sent;
		else if (errno != EINTR)
			error = errno == EAGAIN ? -ETIMEDOUT : -ECONNRESET;
	}
	free(text);
	json_decref(call);
	return error;
}

static void keep_fds(struct varlink *link, struct msghdr *message)
{
	struct cmsghdr *control = CMSG_FIRSTHDR(message);

	if (!control || control->cmsg_level != SOL_SOCKET || control->cmsg_type != SCM_RIGHTS)
		return;
	for (size_t at = 0; CMSG_LEN(at) < control->cmsg_len; at += sizeof(int)) {
		int fd;

		memcpy(&fd, CMSG_DATA(control) + at, sizeof(fd));
		if (link->fd_count < VARLINK_FDS_MAX)
			link->fds[link->fd_count++] = fd;
		else
			close(fd);
	}
}

static int read_more(struct varlink *link, int timeout_ms)
{
	struct pollfd readable = { link->fd, .events = POLLIN };
	int ready = poll(&readable, 1, timeout_ms);

	if (ready <= 0)
		return ready == 0 ? -ETIMEDOUT : -errno;
	if (link->length + READ_SIZE > link->capacity) {
		size_t capacity = 2 * link->length + READ_SIZE;
		char *grown = link->length < REPLY_MAX ? realloc(link->buffer, capacity) : NULL;

		if (!grown)
			return -ENOMEM;
		link->buffer = grown;
		link->capacity = capacity;
	}

	_Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(link->fds))];
	struct iovec space = { link->buffer + link->length, READ_SIZE };
	struct msghdr message = { .msg_iov = &space,
				  .msg_iovlen = 1,
				  .msg_control = control,
				  .msg_controllen = sizeof(control) };
	ssize_t count = recvmsg(link->fd, &message, MSG_CMSG_CLOEXEC);

	if (count <= 0)
		return -ECONNRESET;
	link->length += count;
	keep_fds(link, &message);
	return 0;
}

static int parse_reply(const char *text, struct varlink_reply *reply)
{
	json_t *message = json_loads(text, 0, NULL);
	json_t *parameters = json_object_get(message, "parameters");
	const char *error = json_string_value(json_object_get(message, "error"));
	bool valid = json_is_object(message);

	if (valid) {
		const char *dot = error ? strrchr(error, '.') : NULL;

		snprintf(reply->error, sizeof(reply->error), "%s", dot ? dot + 1 : "");
		reply->continues = json_is_true(json_object_get(message, "continues"));
		reply->parameters = json_is_object(parameters) ? json_incref(parameters)
							       : json_object();
	}
	json_decref(message);
	return valid ? 0 : -EPROTO;
}

int varlink_receive(struct varlink *link, int timeout_ms, struct varlink_reply *reply)
{
	const char *end;

	*reply = (struct varlink_reply){ 0 };
	while (!link->length || !(end = memchr(link->buffer, '\0', link->length))) {
		int error = read_more(link, timeout_ms);

		if (error && error != -EINTR)
			return error;
	}

	int error = parse_reply(link->buffer, reply);

	link->length -= end + 1 - link->buffer;
	memmove(link->buffer, end + 1, link->length);
	return error;
}

int varlink_call(struct varlink *link, const char *method, json_t *parameters, int timeout_ms,
		 struct varlink_reply *reply)
{
	int error = varlink_send(link, method, parameters, false);

	/* A daemon that turns a client away says why before it hangs up. */
	*reply = (struct varlink_reply){ 0 };
	return error && error != -ECONNRESET ? error : varlink_receive(link, timeout_ms, reply);
}
