#include "tools/ctl/stations.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/json.h"
#include "base/number.h"
#include "config/explain.h"
#include "tools/ctl/own_port.h"

enum {
	/* A slave that finds the baud rate by itself needs a few telegrams for that. */
	WAKING_PROBES = 8
};

static void show_progress(const struct stations *stations, const char *doing, unsigned int address,
			  size_t found)
{
	if (isatty(STDERR_FILENO))
		fprintf(stderr, "\r%s %sbit/s: address %u of 126, %zu found   ", doing,
			stations->rate->name, address, found);
	else if (!address && !stations->ctl->json)
		fprintf(stderr, "%s %sbit/s\n", doing, stations->rate->name);
}

static void clear_progress(void)
{
	if (isatty(STDERR_FILENO))
		fprintf(stderr, "\r%60s\r", "");
}

static int run(struct stations *stations, struct dp_command *command)
{
	const char *problem = own_port_run(stations->port, command);

	if (!problem && command->type != DP_COMMAND_PROBE)
		problem = explain_result(command, &stations->ctl->arena);
	return problem ? ctl_fail(stations->ctl, "%s: %s", stations->device, problem) : EXIT_DONE;
}

int stations_probe(struct stations *stations, unsigned int address, json_t **station)
{
	struct dp_command command = { DP_COMMAND_PROBE, .address = address };
	json_t *reply = NULL;
	int status = EXIT_DONE;

	if (address == stations->own_address)
		command.result = DP_NO_REPLY;
	else if (stations->port)
		status = run(stations, &command);
	else
		status = ctl_call(stations->ctl, "Probe", json_pack("{si}", "address", address),
				  &reply);
	*station = reply    ? json_incref(json_object_get(reply, "station"))
		   : status ? json_null()
			    : explain_station(&command);
	json_decref(reply);
	return status;
}

static int scan(struct stations *stations, const char *doing, size_t enough, json_t **found)
{
	int status = EXIT_DONE;

	*found = json_array();
	for (int i = 0; stations->port && i < WAKING_PROBES && !status; i++)
		status = run(stations, &(struct dp_command){ DP_COMMAND_PROBE,
							     .address = DP_ADDRESS_UNASSIGNED });
	for (unsigned int address = 0;
	     address <= DP_ADDRESS_UNASSIGNED && !status && json_array_size(*found) < enough;
	     address++) {
		json_t *station;

		show_progress(stations, doing, address, json_array_size(*found));
		status = stations_probe(stations, address, &station);
		if (json_is_object(station))
			json_array_append_new(*found, station);
	}
	clear_progress();
	return status;
}

int stations_scan(struct stations *stations, json_t **found)
{
	return scan(stations, "scanning at", SIZE_MAX, found);
}

int stations_query(struct stations *stations, unsigned int address, const char *what,
		   json_t **reply)
{
	struct dp_command command = { DP_COMMAND_SERVICE, .address = address,
				      .sap = dp_query_sap(what) };

	if (!stations->port)
		return ctl_call(stations->ctl, "Query",
				json_pack("{si ss}", "address", address, "what", what), reply);

	int status = run(stations, &command);

	*reply = json_pack("{so}", "data", json_hex(command.reply.bytes, command.reply.length));
	return status;
}

int stations_set_address(struct stations *stations, unsigned int from, unsigned int to,
			 unsigned int ident, bool fixed)
{
	struct dp_command command = dp_set_address_command(from, to, ident, fixed);

	if (stations->port)
		return run(stations, &command);

	json_t *reply;
	int status = ctl_call(stations->ctl, "SetAddress",
			      JSON_OBJECT({
				      { "address", json_integer(from) },
				      { "new_address", json_integer(to) },
				      { "ident", json_integer(ident) },
				      { "fixed", json_boolean(fixed) },
			      }),
			      &reply);

	json_decref(reply);
	return status;
}

/* The loader gives the timing, as it would for a bus YAML with these values. */
static bool open_port(struct stations *stations, const struct baud_rate *rate, uint64_t latency_ns,
		      struct serial_failure *failure)
{
	struct arena *arena = &stations->ctl->arena;
	char *yaml = arena_printf(
		arena, "{bus: {baud: %u, address: %u%s}, slaves: []}", rate->bits_per_s,
		stations->own_address,
		latency_ns ? arena_printf(arena, ", adapter_latency: %lluus",
					  (unsigned long long)divide_up(latency_ns, NS_PER_US))
			   : "");
	struct messages messages = { 0 };

	stations_close(stations);
	stations->rate = rate;
	stations->plan = plan_load_text((struct text){ yaml, .length = strlen(yaml) }, "options",
					stations->device, &messages);
	messages_release(&messages);
	return (stations->port = own_port_open(stations->plan, failure));
}

static int fail_to_open(struct stations *stations, const struct serial_failure *failure)
{
	return ctl_fail(stations->ctl, "cannot use %s: %s; %s", stations->device, failure->cause,
			failure->remedy);
}

static int find_rate(struct stations *stations, uint64_t latency_ns)
{
	struct serial_failure failure;
	bool opened = false;

	FOR_EACH(name, baud_rates_by_use, BAUD_RATE_COUNT) {
		json_t *found;

		if (!open_port(stations, baud_rate_parse(*name), latency_ns, &failure))
			continue;

		int status = scan(stations, "trying", 1, &found);
		size_t count = json_array_size(found);

		json_decref(found);
		if (status || count)
			return status;
		opened = true;
	}
	if (!opened)
		return fail_to_open(stations, &failure);
	return ctl_fail(stations->ctl,
			"no station answers at any baud rate that %s can do; check the power, the "
			"wiring (A and B swapped?) and the termination",
			stations->device);
}

static int open_daemon(struct stations *stations)
{
	struct ctl *ctl = stations->ctl;
	json_t *reply;

	if (ctl_option(ctl, OPTION_BAUD) || ctl_option(ctl, OPTION_ADDRESS) ||
	    ctl_option(ctl, OPTION_LATENCY))
		return ctl_usage(ctl, "--baud, --address and --latency go with --device");

	int status = ctl_call(ctl, "GetStatus", NULL, &reply);

	stations->device = arena_strdup(&ctl->arena, json_text_at(reply, "device"));
	stations->rate =
		baud_rate_parse(arena_printf(&ctl->arena, "%lld", json_integer_at(reply, "baud")));
	stations->own_address = json_integer_at(reply, "address");
	json_decref(reply);
	return status || stations->rate ? status
					: ctl_fail(ctl, "the daemon's baud rate is unknown");
}

int stations_open(struct ctl *ctl, struct stations *stations)
{
	const char *address = ctl_option(ctl, OPTION_ADDRESS),
		   *latency = ctl_option(ctl, OPTION_LATENCY);
	const struct baud_rate *rate;
	struct serial_failure failure;
	uint64_t latency_ns = 0;
	int64_t own = 0;

	*stations = (struct stations){ ctl, .device = ctl_option(ctl, OPTION_DEVICE) };
	if (!stations->device)
		return open_daemon(stations);
	if (!ctl_baud(ctl, &rate) ||
	    (address && !ctl_number(ctl, address, "--address", 0, DP_ADDRESS_MAX, &own)))
		return EXIT_USAGE;
	if (latency && (number_parse_duration(latency, &latency_ns) || latency_ns > 10 * NS_PER_S))
		return ctl_usage(ctl, "--latency takes a time such as 5ms, up to 10s");
	stations->own_address = own;
	if (!rate)
		return find_rate(stations, latency_ns);
	return open_port(stations, rate, latency_ns, &failure) ? EXIT_DONE
							       : fail_to_open(stations, &failure);
}

void stations_close(struct stations *stations)
{
	own_port_close(stations->port);
	plan_destroy(stations->plan);
	stations->port = NULL;
	stations->plan = NULL;
}
