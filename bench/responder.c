/*
 * responder SLAVES BYTES MILLISECONDS COMMAND...
 *
 * Plays slaves from address 2 on that answer at once, on a pty that it links as ./line.
 * Runs the command as their master, and once all slaves exchange data, measures it.
 * Prints exchanges per second, the master's CPU time per exchange in us, and its resident KiB.
 */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "bench/measure.h"
#include "dp/services.h"
#include "fdl/decoder.h"

enum {
	FIRST_ADDRESS = 2,
	PATIENCE_S = 60,
};

struct responder {
	int fd;
	unsigned int slaves, bytes, running;
	bool configured[FDL_ADDRESS_COUNT], exchanging[FDL_ADDRESS_COUNT];
	uint64_t exchanges;
	struct fdl_decoder decoder;
};

static void answer(struct responder *responder, const struct fdl_frame *request)
{
	static const uint8_t inputs[DP_DATA_MAX];
	uint8_t address = request->destination, bytes[FDL_FRAME_MAX];
	struct fdl_frame reply = { 0,	   request->source, address,
				   FDL_DL, request->ssap,   .ssap = request->dsap };

	if (address < FIRST_ADDRESS || address >= FIRST_ADDRESS + responder->slaves)
		return;

	bool ready = responder->configured[address];
	const uint8_t diagnosis[] = {
		ready ? 0 : 2, ready ? 4 : 5, 0, ready ? request->source : 255, 0, 1
	};

	if (fdl_frame_function(request) == FDL_REQUEST_STATUS) {
		reply.control = FDL_OK;
	} else if (request->dsap == FDL_SAP_NONE) {
		reply.data = inputs;
		reply.length = responder->bytes;
		responder->exchanges++;
		responder->running += !responder->exchanging[address];
		responder->exchanging[address] = true;
	} else if (request->dsap == DP_SAP_SLAVE_DIAG) {
		reply.data = diagnosis;
		reply.length = sizeof(diagnosis);
	} else {
		reply.format = FDL_SC;
		responder->configured[address] |= request->dsap == DP_SAP_CHK_CFG;
	}
	MUST(write(responder->fd, bytes, fdl_frame_encode(&reply, bytes)) > 0);
}

static void serve_once(struct responder *responder)
{
	uint8_t buffer[1024];
	const uint8_t *bytes = buffer;
	ssize_t received = read(responder->fd, buffer, sizeof(buffer));
	size_t count = received;
	struct fdl_decode_result result;

	MUST(received > 0);
	while (fdl_decoder_feed(&responder->decoder, &bytes, &count, &result))
		if (result.kind == FDL_DECODED_FRAME && fdl_frame_is_request(&result.frame))
			answer(responder, &result.frame);
}

static int create_line(void)
{
	int fd = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
	struct termios raw;

	MUST(fd >= 0 && unlockpt(fd) == 0);

	/* Stays open, so that reading works before the master has come. */
	int peer = open(ptsname(fd), O_RDWR | O_NOCTTY | O_CLOEXEC);

	MUST(peer >= 0 && tcgetattr(peer, &raw) == 0);
	cfmakeraw(&raw);
	unlink("line");
	MUST(tcsetattr(peer, TCSANOW, &raw) == 0 && symlink(ptsname(fd), "line") == 0);
	return fd;
}

static double cpu_us(pid_t pid)
{
	struct timespec used;
	clockid_t clock;

	MUST(clock_getcpuclockid(pid, &clock) == 0 && clock_gettime(clock, &used) == 0);
	return (double)used.tv_sec * 1e6 + (double)used.tv_nsec / 1e3;
}

static long resident_kib(pid_t pid)
{
	char path[64], line[128];

	snprintf(path, sizeof(path), "/proc/%d/statm", (int)pid);

	FILE *file = fopen(path, "r");

	MUST(file && fgets(line, sizeof(line), file));
	fclose(file);
	return strtol(line + strcspn(line, " "), NULL, 10) * (sysconf(_SC_PAGESIZE) / 1024);
}

static void give_up(int number)
{
	static const char ended[] = "responder: the master has ended\n";
	static const char stuck[] =
		"responder: the master does not exchange data with all slaves\n";
	const char *text = number == SIGCHLD ? ended : stuck;

	(void)!write(STDERR_FILENO, text, strlen(text));
	_exit(1);
}

int main(int argc, char **argv)
{
	if (argc < 5)
		errx(2, "usage: responder SLAVES BYTES MILLISECONDS COMMAND...");

	struct responder responder = { create_line(), number_argument(argv[1]),
				       .bytes = number_argument(argv[2]) };
	uint64_t period_ns = number_argument(argv[3]) * NS_PER_MS;

	signal(SIGCHLD, give_up);
	signal(SIGALRM, give_up);

	pid_t master = fork();

	MUST(master >= 0);
	if (!master) {
		MUST(prctl(PR_SET_PDEATHSIG, SIGKILL) == 0);
		execvp(argv[4], argv + 4);
		err(1, "%s", argv[4]);
	}
	alarm(PATIENCE_S + period_ns / NS_PER_S);
	while (responder.running < responder.slaves)
		serve_once(&responder);

	uint64_t start_ns = clock_now_ns(), before = responder.exchanges;
	double start_us = cpu_us(master);

	while (clock_now_ns() - start_ns < period_ns)
		serve_once(&responder);

	double count = (double)(responder.exchanges - before);

	printf("%.0f %.2f %ld\n", count * NS_PER_S / (double)(clock_now_ns() - start_ns),
	       (cpu_us(master) - start_us) / count, resident_kib(master));
	signal(SIGCHLD, SIG_DFL);
	kill(master, SIGKILL);
	waitpid(master, NULL, 0);
	return 0;
}
