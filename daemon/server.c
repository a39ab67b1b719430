#include "daemon/server.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/call.h"
#include "daemon/jobs.h"
#include "daemon/outputs.h"

enum {
	/* Small, so that a flooding client has short turns. */
	READ_SIZE = 4096,
	KEPT_CAPACITY = 16384,
	GROUPS_MAX = 1024,
};

#define SWEEP_S 0.5

static size_t buffer_length(const struct buffer *buffer)
{
	return buffer->end - buffer->start;
}

static char *buffer_reserve(struct buffer *buffer, size_t count)
{
	if (buffer->start && buffer->end + count > buffer->capacity) {
		memmove(buffer->bytes, buffer->bytes + buffer->start, buffer_length(buffer));
		buffer->end -= buffer->start;
		buffer->start = 0;
	}
	if (buffer->end + count > buffer->capacity) {
		buffer->capacity = max_u64(buffer->end + count, buffer->capacity * 3 / 2);
		buffer->bytes = must_realloc(buffer->bytes, buffer->capacity);
	}
	return buffer->bytes + buffer->end;
}

static void buffer_consume(struct buffer *buffer, size_t count)
{
	buffer->start += count;
	if (buffer_length(buffer))
		return;
	buffer->start = buffer->end = 0;
	if (buffer->capacity > KEPT_CAPACITY) {
		free(buffer->bytes);
		*buffer = (struct buffer){ 0 };
	}
}

static void close_passed_fds(struct client *client)
{
	while (client->fd_count)
		close(client->fds[--client->fd_count]);
}

static void unmap_outputs(struct daemon *daemon UNUSED, struct bus_job *job)
{
	process_image_destroy_outputs(job->context);
}

static void update_audience(struct server *server)
{
	bool waiters = false, watchers = false;

	for (const struct client *client = server->clients; client; client = client->next) {
		waiters |= client->mapped;
		watchers |= client->stream && client->stream->wants_inputs;
	}
	server->daemon->image->has_waiters = waiters;
	server->daemon->image->has_watchers = watchers;
}

static void disconnect(struct client *client)
{
	struct daemon *daemon = client->daemon;
	struct client **link = &daemon->server->clients;

	while (*link != client)
		link = &(*link)->next;
	*link = client->next;
	daemon->server->count--;
	update_audience(daemon->server);
	claims_end_all(daemon, client, "the client is gone");
	/* The bus thread may be reading that memory until it has seen the claims end. */
	if (client->outputs)
		jobs_submit(daemon, &(struct bus_job){ BUS_JOB_NOTHING, .done = unmap_outputs,
						       .context = (void *)client->outputs });
	ev_io_stop(daemon->loop, &client->reader);
	ev_io_stop(daemon->loop, &client->writer);
	close_passed_fds(client);
	close(client->fd);
	free(client->in.bytes);
	free(client->out.bytes);
	free(client->stream);
	client->fd = -1;
	if (!client->awaited)
		free(client);
}

static int append_json(const char *bytes, size_t count, void *context)
{
	struct buffer *buffer = context;

	memcpy(buffer_reserve(buffer, count), bytes, count);
	buffer->end += count;
	return 0;
}

void client_send(struct client *client, json_t *message)
{
	if (client->fd >= 0) {
		json_dump_callback(message, append_json, &client->out,
				   JSON_COMPACT | JSON_REAL_PRECISION(15));
		append_json("", 1, &client->out);
		ev_feed_event(client->daemon->loop, &client->writer, EV_WRITE);
	}
	json_decref(message);
}

bool client_is_congested(const struct client *client)
{
	return buffer_length(&client->out) >= CLIENT_QUEUE_MAX;
}

/* Returns false if the client is gone. */
static bool flush(struct client *client)
{
	_Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(client->fds))] = { 0 };
	struct iovec bytes = { .iov_len = buffer_length(&client->out) };
	struct msghdr message = { .msg_iov = &bytes, .msg_iovlen = 1 };

	if (!bytes.iov_len)
		return true;
	bytes.iov_base = client->out.bytes + client->out.start;
	if (client->fd_count) {
		size_t size = client->fd_count * sizeof(int);
		struct cmsghdr *header = (struct cmsghdr *)control;

		*header = (struct cmsghdr){ .cmsg_len = CMSG_LEN(size),
					    .cmsg_level = SOL_SOCKET,
					    .cmsg_type = SCM_RIGHTS };
		memcpy(CMSG_DATA(header), client->fds, size);
		message.msg_control = control;
		message.msg_controllen = CMSG_SPACE(size);
	}

	ssize_t sent = sendmsg(client->fd, &message, MSG_NOSIGNAL | MSG_DONTWAIT);

	if (sent < 0)
		return errno == EAGAIN || errno == EINTR;
	close_passed_fds(client);
	buffer_consume(&client->out, sent);
	return true;
}

static bool is_ready_for_call(const struct client *client)
{
	return !client->awaited && !client->stream && !client_is_congested(client);
}

/* Returns false if there is no whole message. */
static bool take_message(struct client *client)
{
	struct buffer *in = &client->in;
	size_t length = buffer_length(in);
	const char *start = length ? in->bytes + in->start : NULL;
	const char *end = length ? memchr(start + client->scanned, '\0', length - client->scanned)
				 : NULL;

	if (end)
		length = end - start;
	if (length > MESSAGE_MAX && !client->skipping) {
		client->skipping = true;
		client->oneway = false;
		call_fail(client, "InvalidMessage", "the message is larger than 1 MiB, the limit");
	}
	if (end && !client->skipping)
		call_dispatch(client, start, length);
	client->scanned = end || client->skipping ? 0 : length;
	if (end || client->skipping)
		buffer_consume(in, length + (end != NULL));
	client->skipping &= !end;
	return end;
}

static void set_active(struct ev_loop *loop, ev_io *watcher, bool active)
{
	if (active)
		ev_io_start(loop, watcher);
	else
		ev_io_stop(loop, watcher);
}

static void serve(struct client *client)
{
	struct ev_loop *loop = client->daemon->loop;
	bool starved = false, refilled = false, connected = flush(client);

	while (connected && !starved && is_ready_for_call(client)) {
		while (!starved && is_ready_for_call(client))
			starved = !take_message(client);
		connected = flush(client);
	}
	if (connected && client->stream && !buffer_length(&client->out)) {
		client->stream->drained(client);
		refilled = buffer_length(&client->out);
		connected = flush(client);
	}
	if (client->stream || client->mapped)
		update_audience(client->daemon->server);
	if (!connected || (client->at_end && starved && !buffer_length(&client->out))) {
		disconnect(client);
		return;
	}
	/* Reading goes on a little while a call is under way, to notice a client that dies. */
	set_active(loop, &client->reader,
		   !client->at_end && (starved || buffer_length(&client->in) < READ_SIZE));
	/* A stream that had more to say gets another turn, after the other clients. */
	set_active(loop, &client->writer, buffer_length(&client->out) || refilled);
}

/* A client that only closes its sending side still gets its replies. */
static bool has_hung_up(const struct client *client)
{
	struct pollfd state = { .fd = client->fd };

	return poll(&state, 1, 0) > 0;
}

static void on_readable(struct ev_loop *loop UNUSED, ev_io *watcher, int events UNUSED)
{
	struct client *client = watcher->data;
	ssize_t count = read(client->fd, buffer_reserve(&client->in, READ_SIZE), READ_SIZE);

	if (count > 0)
		client->in.end += count;
	else if (count == 0 || (errno != EAGAIN && errno != EINTR))
		client->at_end = true;
	if (client->at_end && (client->stream || !buffer_length(&client->in)) &&
	    has_hung_up(client))
		disconnect(client);
	else
		serve(client);
}

static void on_writable(struct ev_loop *loop UNUSED, ev_io *watcher, int events UNUSED)
{
	serve(watcher->data);
}

void client_await(struct client *client)
{
	client->awaited++;
}

void client_resume(struct client *client)
{
	client->awaited--;
	if (client->fd >= 0)
		ev_feed_event(client->daemon->loop, &client->writer, EV_WRITE);
	else if (!client->awaited)
		free(client);
}

static bool is_in_group(int fd, const struct ucred *peer, gid_t group)
{
	gid_t groups[GROUPS_MAX];
	socklen_t size = sizeof(groups);

	if (group == (gid_t)-1)
		return false;
	if (getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, groups, &size) < 0)
		size = 0;
	FOR_EACH(other, groups, size / sizeof(gid_t))
		if (*other == group)
			return true;
	return peer->gid == group;
}

/* Mere readers cannot keep out those who may control the bus. */
static bool make_room(struct server *server, const struct client *newcomer)
{
	if (server->count < CLIENTS_MAX)
		return true;
	for (struct client *client = server->clients; client && newcomer->may_control;
	     client = client->next) {
		if (!client->may_control) {
			disconnect(client);
			return true;
		}
	}
	return false;
}

void server_add(struct server *server, int fd)
{
	struct daemon *daemon = server->daemon;
	struct client *client = must_alloc(sizeof(*client));
	socklen_t size = sizeof(client->peer);

	client->daemon = daemon;
	client->fd = fd;
	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &client->peer, &size) < 0)
		client->peer = (struct ucred){ .uid = -1, .gid = -1 };
	client->may_control = client->peer.uid == 0 || client->peer.uid == geteuid() ||
			      is_in_group(fd, &client->peer, daemon->options.control_group);
	snprintf(client->requester, sizeof(client->requester), "uid %u, pid %d", client->peer.uid,
		 (int)client->peer.pid);
	ev_io_init(&client->reader, on_readable, fd, EV_READ);
	ev_io_init(&client->writer, on_writable, fd, EV_WRITE);
	client->reader.data = client->writer.data = client;

	bool welcome = make_room(server, client);

	client->next = server->clients;
	server->clients = client;
	server->count++;
	if (welcome) {
		ev_io_start(daemon->loop, &client->reader);
		return;
	}
	call_fail(client, "Busy", "the daemon has 256 clients, the limit; close some");
	flush(client);
	disconnect(client);
}

static void on_connection(struct ev_loop *loop, ev_io *watcher, int events UNUSED)
{
	int fd = accept4(watcher->fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (fd >= 0)
		server_add(watcher->data, fd);
	else if (errno == EMFILE || errno == ENFILE)
		ev_io_stop(loop, watcher); /* until the next sweep, or the loop would spin */
}

/* Finds clients that have gone while they were not being read from. */
static void on_sweep(struct ev_loop *loop, ev_timer *timer, int events UNUSED)
{
	struct server *server = timer->data;

	for (struct client *client = server->clients, *next; client; client = next) {
		next = client->next;
		if (!ev_is_active(&client->reader) && (client->stream || client->awaited) &&
		    has_hung_up(client))
			disconnect(client);
	}
	if (server->acceptor.fd >= 0)
		ev_io_start(loop, &server->acceptor);
}

struct server *server_create(struct daemon *daemon, int fd)
{
	struct server *server = must_alloc(sizeof(*server));

	server->daemon = daemon;
	ev_io_init(&server->acceptor, on_connection, fd, EV_READ);
	ev_timer_init(&server->sweeper, on_sweep, 0, SWEEP_S);
	server->acceptor.data = server->sweeper.data = server;
	ev_timer_start(daemon->loop, &server->sweeper);
	return server;
}

void server_close(struct server *server)
{
	for (struct client *client = server->clients, *next; client; client = next) {
		next = client->next;
		flush(client);
		claims_end_all(server->daemon, client, NULL);
		disconnect(client);
	}
}

void server_destroy(struct server *server)
{
	struct ev_loop *loop = server->daemon->loop;

	if (ev_is_active(&server->acceptor))
		ev_io_stop(loop, &server->acceptor);
	ev_timer_stop(loop, &server->sweeper);
	free(server);
}
