/*
 * The control socket of a whole daemon without a port. A line end stands for the NUL that
 * ends a call. Whatever comes in, only Varlink replies go out, and the client is cleared away.
 */
#include <string.h>
#include <unistd.h>

#include "daemon/server.h"
#include "tests/fuzz/fuzz.h"

static struct daemon *start_daemon(void)
{
	static struct daemon daemon = { .options = { "../fuzz/seeds/everything.yaml",
						     .device = "no-port", "fuzz", -1, -1 } };
	struct messages messages = { 0 };

	if (daemon.server)
		return &daemon;

	struct plan *plan = plan_load(daemon.options.config, daemon.options.device, &messages);

	REQUIRE(plan);
	messages_release(&messages);
	/* The log is of no use here. The sanitizers write to the descriptor, which stays. */
	stderr = fopen("/dev/null", "w");
	REQUIRE(daemon_open(&daemon, plan, -1));
	return &daemon;
}

/* Returns how many bytes came. *kept of them are the start of a further reply. */
static size_t check_replies(int fd, size_t *kept)
{
	static char bytes[1 << 20];
	size_t length = *kept;
	ssize_t count = read(fd, bytes + length, sizeof(bytes) - length);
	const char *start = bytes, *end;

	if (count <= 0)
		return 0;
	for (length += count; (end = memchr(start, 0, bytes + length - start)); start = end + 1) {
		json_t *reply = json_loads(start, 0, NULL),
		       *error = json_object_get(reply, "error");

		REQUIRE(json_is_object(json_object_get(reply, "parameters")));
		REQUIRE(!error || strchr(json_string_value(error), '.'));
		json_decref(reply);
	}
	*kept = length - (start - bytes);
	memmove(bytes, start, *kept);
	return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
	struct daemon *daemon = start_daemon();
	char calls[8192];
	int ends[2];

	count = min_u64(count, sizeof(calls));
	for (size_t i = 0; i < count; i++)
		calls[i] = (char)(bytes[i] == '\n' ? 0 : bytes[i]);
	REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0);
	server_add(daemon->server, ends[0]);
	REQUIRE(write(ends[1], calls, count) == (ssize_t)count);
	for (size_t quiet_turns = 0, kept = 0; quiet_turns < 3;) {
		ev_run(daemon->loop, daemon->job_count ? EVRUN_ONCE : EVRUN_NOWAIT);
		quiet_turns = check_replies(ends[1], &kept) || daemon->job_count ? 0
										 : quiet_turns + 1;
	}
	close(ends[1]);
	/* A stream is not read from for ever, so its end is found only by a timer. */
	if (daemon->server->clients && daemon->server->clients->stream)
		server_close(daemon->server);
	while (daemon->server->count || daemon->job_count)
		ev_run(daemon->loop, EVRUN_ONCE);
	FOR_EACH(slave, daemon->slaves, FDL_ADDRESS_COUNT)
		REQUIRE(!slave->claim.owner);
	return 0;
}
