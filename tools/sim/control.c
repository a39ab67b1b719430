#include "tools/sim/control.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/socket_address.h"
#include "base/text.h"

enum {
	COMMAND_MAX = 2048,
	ANSWER_MAX = 200000,
	EXIT_NOT_RUNNING = 3,
};

static int create_socket(const char *path, int flags, struct sockaddr_un *address)
{
	if (!socket_address_set(address, path)) {
		errno = ENAMETOOLONG;
		return -1;
	}
	return socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | flags, 0);
}

int sim_control_open(const char *path)
{
	struct sockaddr_un address;
	struct stat status;
	int fd = create_socket(path, SOCK_NONBLOCK, &address);

	if (fd >= 0 && lstat(path, &status) == 0 && S_ISSOCK(status.st_mode) &&
	    connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0 && errno == ECONNREFUSED)
		unlink(path);
	if (fd >= 0 && bind(fd, (struct sockaddr *)&address, sizeof(address)) == 0)
		return fd;
	print_line(stderr, "profibus-sim: cannot listen on %s: %s", path, strerror(errno));
	if (fd >= 0)
		close(fd);
	return -1;
}

void sim_control_serve(int fd,
		       struct sim_outcome (*run)(void *context, const char *line,
						 struct arena *arena),
		       void *context)
{
	struct sockaddr_un sender;
	socklen_t size = sizeof(sender);
	struct arena arena = { 0 };
	char line[COMMAND_MAX] = "";

	if (recvfrom(fd, line, sizeof(line) - 1, 0, (struct sockaddr *)&sender, &size) < 0)
		return;
	line[strcspn(line, "\r\n")] = '\0';

	struct sim_outcome outcome = run(context, line, &arena);
	const char *answer = arena_printf(&arena, "%s %s", outcome.failed ? "error" : "ok",
					  outcome.text);

	sendto(fd, answer, strlen(answer), MSG_NOSIGNAL, (struct sockaddr *)&sender, size);
	arena_release(&arena);
}

int sim_control_tell(const char *path, char *const *words, int count)
{
	const struct timeval patience = { .tv_sec = 10 };
	/* Binding to no name makes the kernel pick one, to which the answer can come. */
	const struct sockaddr own = { .sa_family = AF_UNIX };
	struct sockaddr_un address;
	struct arena arena = { 0 };
	char *answer = arena_alloc(&arena, ANSWER_MAX + 1);
	const char *line = "";
	int fd = create_socket(path, 0, &address), status = EXIT_NOT_RUNNING;

	for (int i = 0; i < count; i++)
		line = arena_printf(&arena, "%s%s%s", line, i ? " " : "", words[i]);
	if (fd < 0 || bind(fd, &own, sizeof(sa_family_t)) < 0 ||
	    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)) < 0 ||
	    connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0 ||
	    send(fd, line, strlen(line), 0) < 0 || recv(fd, answer, ANSWER_MAX, 0) < 0) {
		print_line(stderr, "profibus-sim: no simulator answers at %s: %s", path,
			   strerror(errno));
	} else if (strncmp(answer, "ok ", 3) == 0) {
		if (answer[3])
			print_line(stdout, "%s", answer + 3);
		status = EXIT_SUCCESS;
	} else {
		print_line(stderr, "profibus-sim: %s", answer + strlen("error "));
		status = EXIT_FAILURE;
	}
	if (fd >= 0)
		close(fd);
	arena_release(&arena);
	return status;
}
