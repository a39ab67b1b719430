/* profibusd: the command line, and the order of starting and ending. */
#include <errno.h>
#include <getopt.h>
#include <grp.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/number.h"
#include "base/text.h"
#include "daemon/jobs.h"
#include "daemon/listener.h"
#include "daemon/log.h"
#include "daemon/port.h"
#include "daemon/service.h"

#define DEFAULT_CONTROL_GROUP "profibus-control"

enum {
	EXIT_USAGE = 2,
	GO_ON = -1,
};

static const char usage[] =
	"Usage: profibusd --config BUS.yaml --socket PATH [OPTION...]\n"
	"\n"
	"Runs a PROFIBUS DP class 1 master on a serial port, in the foreground.\n"
	"\n"
	"  -c, --config FILE         the bus YAML\n"
	"  -s, --socket PATH         the control socket, unless systemd passes one\n"
	"  -d, --device PATH         the serial port, in place of the YAML's\n"
	"      --socket-group GROUP  who may connect and read; default the daemon's group\n"
	"      --control-group GROUP who may also write and change the mode, besides root\n"
	"                            and the daemon's user; default " DEFAULT_CONTROL_GROUP "\n"
	"  -h, --help\n"
	"  -V, --version\n"
	"\n"
	"SIGHUP reloads the YAML. SIGTERM and SIGINT clear the outputs, release the slaves and "
	"stop.\n"
	"\n"
	"Example:\n"
	"  profibusd --config line1.yaml --socket /tmp/line1.sock --device /dev/ttyUSB0\n";

static bool find_group(const char *name, gid_t *gid)
{
	const struct group *group = getgrnam(name);
	int64_t number = group ? (int64_t)group->gr_gid : -1;

	if (!group && (!number_parse_integer(name, &number) || number < 0 || number >= UINT32_MAX))
		return false;
	*gid = number;
	return true;
}

static int refuse_usage(const char *problem, const char *detail)
{
	if (problem)
		print_line(stderr, "profibusd: %s%s", problem, detail);
	fputs("See profibusd --help.\n", stderr);
	return EXIT_USAGE;
}

static int parse_options(int argc, char **argv, struct options *options)
{
	static const struct option known[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "socket", required_argument, NULL, 's' },
		{ "device", required_argument, NULL, 'd' },
		{ "socket-group", required_argument, NULL, 'g' },
		{ "control-group", required_argument, NULL, 'G' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};

	options->socket_group = options->control_group = -1;
	find_group(DEFAULT_CONTROL_GROUP, &options->control_group);
	for (int option; (option = getopt_long(argc, argv, "c:s:d:hV", known, NULL)) != -1;) {
		if (option == 'c') {
			options->config = optarg;
		} else if (option == 's') {
			options->socket = optarg;
		} else if (option == 'd') {
			options->device = optarg;
		} else if (option == 'g' || option == 'G') {
			if (!find_group(optarg, option == 'g' ? &options->socket_group
							      : &options->control_group))
				return refuse_usage("there is no group ", optarg);
		} else if (option == 'h' || option == 'V') {
			fputs(option == 'h' ? usage : "profibusd " PROFIBUSD_VERSION "\n", stdout);
			return EXIT_SUCCESS;
		} else {
			return refuse_usage(NULL, NULL);
		}
	}
	if (optind < argc)
		return refuse_usage("unexpected argument ", argv[optind]);
	if (!options->config || (!options->socket && !getenv("LISTEN_FDS")))
		return refuse_usage(options->config ? "--socket PATH" : "--config BUS.yaml",
				    " is needed");
	return GO_ON;
}

/* /etc/profibusd/line1.yaml is the bus line1. */
static const char *bus_name(struct arena *arena, const char *config)
{
	const char *name = basename(config), *dot = strrchr(name, '.');

	return arena_copy(arena, name, dot ? (size_t)(dot - name) : strlen(name));
}

static bool serve(struct daemon *daemon)
{
	service_start(daemon);
	if (!port_open(daemon, true))
		return false;
	service_apply_real_time(daemon);
	/* Clients are let in once the mode is set, so none sees the OFFLINE before it. */
	jobs_submit(daemon, &(struct bus_job){
				    .command = { DP_COMMAND_MODE, .mode = daemon->plan->mode } });
	jobs_drain(daemon);
	sd_notify(false, "READY=1");
	service_update_status(daemon);
	ev_run(daemon->loop, 0);
	return true;
}

static bool run(struct daemon *daemon, struct plan *plan, int listening_fd)
{
	bool served = false;

	if (daemon_open(daemon, plan, listening_fd))
		served = serve(daemon);
	else
		log_event(LOG_ERR, "start", NULL, "cannot start the bus thread: %s",
			  strerror(errno));
	daemon_close(daemon);
	return served;
}

int main(int argc, char **argv)
{
	static struct daemon daemon;
	static struct arena arena;
	struct messages messages = { 0 };
	struct listener listener;
	int status = parse_options(argc, argv, &daemon.options);

	if (status != GO_ON)
		return status;
	/* A second arena would reserve 128 MiB, all within the limit on locked memory. */
	mallopt(M_ARENA_MAX, 1);
	/* Left to adapt, this rises until slow clients' queues are in the heap, and fragment it. */
	mallopt(M_MMAP_THRESHOLD, 32 << 10);
	signal(SIGPIPE, SIG_IGN);
	daemon.options.name = bus_name(&arena, daemon.options.config);
	log_open(daemon.options.name);

	struct plan *plan = plan_load(daemon.options.config, daemon.options.device, &messages);

	log_messages(&messages);
	messages_release(&messages);
	if (!plan ||
	    !listener_open(&listener, daemon.options.socket, daemon.options.socket_group)) {
		plan_destroy(plan);
		return EXIT_FAILURE;
	}
	status = run(&daemon, plan, listener.fd) ? EXIT_SUCCESS : EXIT_FAILURE;
	listener_close(&listener);
	return status;
}
