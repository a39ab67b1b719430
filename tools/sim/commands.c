#include "tools/sim/commands.h"

#include <string.h>

#include "base/hex.h"
#include "base/number.h"
#include "base/text.h"

/* One command for one target. Handlers return false if they cannot use the argument. */
struct order {
	struct sim_plant *plant;
	struct sim_station *station;
	struct sim_device *device;
	const char *argument;
	uint64_t now_ns;
	struct arena *arena;
	const char *output;
};

static bool is_reset(const struct order *order)
{
	return strcmp(order->argument, "off") == 0;
}

static bool parse_number(const char *text, int64_t max, int64_t *value)
{
	return number_parse_integer(text, value) && *value >= 0 && *value <= max;
}

static bool parse_bytes(const struct order *order, size_t min, size_t max, struct dp_bytes *to)
{
	uint8_t bytes[DP_DATA_MAX];
	ssize_t count = hex_parse(order->argument, bytes, sizeof(bytes));

	if (count < (ssize_t)min || count > (ssize_t)max)
		return false;
	dp_bytes_set(to, bytes, count);
	return true;
}

static bool parse_master(const struct order *order, int *master)
{
	int64_t address = -1;

	if (!is_reset(order) && !parse_number(order->argument, DP_ADDRESS_MAX, &address))
		return false;
	*master = (int)address;
	return true;
}

static bool show(struct order *order)
{
	const struct sim_slave *slave = &order->station->slave;
	const uint8_t *lengths = slave->model->settings->data_bytes;
	uint8_t inputs[DP_DATA_MAX];

	sim_slave_inputs(slave, order->now_ns, inputs);
	order->output = arena_printf(
		order->arena, "%s: %s, outputs [%s], inputs [%s], start-ups %u, watchdog trips %u",
		slave->model->name, sim_state_name(slave->state),
		hex_format(order->arena, slave->outputs, lengths[DP_OUTPUT]),
		hex_format(order->arena, inputs, lengths[DP_INPUT]), slave->counts.start_ups,
		slave->counts.watchdog_trips);
	if (slave->counts.alarms_acknowledged || slave->channel.alarm_count)
		arena_join(order->arena, &order->output, "alarms open %zu, acknowledged %u",
			   slave->channel.alarm_count, slave->counts.alarms_acknowledged);
	if (slave->overheard.length)
		arena_join(order->arena, &order->output, "links [%s]",
			   hex_format(order->arena, slave->overheard.bytes,
				      slave->overheard.length));
	if (slave->blocks.isochronous)
		arena_join(order->arena, &order->output, "clock telegrams %u",
			   slave->counts.clocks);
	return !*order->argument;
}

static bool power(struct order *order)
{
	bool cycle = strcmp(order->argument, "cycle") == 0, on = true;

	if (!cycle && !number_parse_boolean(order->argument, &on))
		return false;
	sim_slave_power(&order->station->slave, on && !cycle);
	sim_slave_power(&order->station->slave, on);
	return true;
}

static bool inputs(struct order *order)
{
	size_t length = order->station->slave.model->settings->data_bytes[DP_INPUT];

	if (!is_reset(order) && !parse_bytes(order, length, length, &order->device->inputs))
		return false;
	order->device->fixed_inputs = !is_reset(order);
	return true;
}

static bool diagnosis(struct order *order)
{
	if (is_reset(order))
		order->device->diagnosis.length = 0;
	else if (!parse_bytes(order, 1, DP_DATA_MAX - 6, &order->device->diagnosis))
		return false;
	order->station->slave.diagnosis_changed = true;
	return true;
}

static bool static_diagnosis(struct order *order)
{
	return number_parse_boolean(order->argument, &order->device->static_diagnosis);
}

static bool diagnosis_delay(struct order *order)
{
	int64_t count;

	if (!parse_number(order->argument, UINT8_MAX, &count))
		return false;
	order->device->diag_update_delay = count;
	return true;
}

/* Like swapping the device, which takes it out of data exchange. */
static bool swap(struct order *order, bool valid)
{
	if (valid)
		sim_slave_leave(&order->station->slave, NULL);
	return valid;
}

static bool lock(struct order *order)
{
	return swap(order, parse_master(order, &order->device->foreign_master));
}

static bool ident(struct order *order)
{
	int64_t number = order->station->slave.model->ident;

	if (!is_reset(order) && !parse_number(order->argument, UINT16_MAX, &number))
		return false;
	order->device->ident = number;
	return swap(order, true);
}

static bool cfg(struct order *order)
{
	if (is_reset(order))
		order->device->cfg = order->station->slave.model->settings->chk_cfg;
	return swap(order,
		    is_reset(order) || parse_bytes(order, 1, DP_DATA_MAX, &order->device->cfg));
}

static bool refuse_prm(struct order *order)
{
	return swap(order, number_parse_boolean(order->argument, &order->device->refuses_prm));
}

/* Moves the argument on past its first word. */
static const char *take_word(struct order *order)
{
	size_t length = strcspn(order->argument, " ");
	const char *word = arena_copy(order->arena, order->argument, length);

	order->argument = text_trim(order->arena, order->argument + length);
	return word;
}

static bool fault(struct order *order)
{
	struct order rest = *order;
	const char *name = take_word(&rest);
	int64_t count = SIM_FOREVER;

	if (*rest.argument && !parse_number(rest.argument, INT32_MAX, &count))
		return false;
	for (enum sim_fault kind = 0; kind < SIM_FAULT_COUNT; kind++) {
		if (is_reset(order) || strcmp(sim_fault_names[kind], name) == 0) {
			order->station->fault = kind;
			order->station->faults_left = count;
			return true;
		}
	}
	return false;
}

static bool raise_alarm(struct order *order)
{
	static const char *const names[] = { "diagnostic", "process", "pull",
					     "plug",	   "status",  "update" };
	struct order rest = *order;
	const char *name = take_word(&rest);
	int64_t type = 0, slot;
	struct dp_bytes data;

	while (type < (int64_t)ARRAY_SIZE(names) && strcmp(names[type], name) != 0)
		type++;
	return (++type <= (int64_t)ARRAY_SIZE(names) || parse_number(name, 126, &type)) &&
	       parse_number(take_word(&rest), 254, &slot) && parse_bytes(&rest, 0, 59, &data) &&
	       sim_alarm_raise(&order->station->slave, type, slot, &data);
}

static bool record_delay(struct order *order)
{
	int64_t count;

	if (!parse_number(order->argument, INT32_MAX, &count))
		return false;
	order->device->record_delay = count;
	return true;
}

static bool address(struct order *order)
{
	int64_t number;

	if (!parse_number(order->argument, DP_ADDRESS_UNASSIGNED, &number))
		return false;
	order->station->slave.address = number;
	return swap(order, true);
}

static bool lateness(struct order *order)
{
	return number_parse_duration(order->argument, &order->station->lateness_ns) == 0;
}

static bool echo(struct order *order)
{
	return number_parse_boolean(order->argument, &order->plant->line.echo);
}

static bool bursts(struct order *order)
{
	return number_parse_boolean(order->argument, &order->plant->line.bursts);
}

static bool stray(struct order *order)
{
	return number_parse_boolean(order->argument, &order->plant->line.stray_bytes);
}

static bool garbage(struct order *order)
{
	return number_parse_boolean(order->argument, &order->plant->line.garbage);
}

static bool strict_baud(struct order *order)
{
	return number_parse_boolean(order->argument, &order->plant->line.strict_baud);
}

static bool master(struct order *order)
{
	return parse_master(order, &order->plant->line.other_master);
}

static const struct command {
	bool for_line;
	const char *name, *argument, *help;
	bool (*run)(struct order *order);
} commands[] = {
	{ false, "show", "", "its state and data", show },
	{ false, "power", "on|off|cycle", "", power },
	{ false, "inputs", "HEX|off", "fixed inputs, all of them", inputs },
	{ false, "diag", "HEX|off", "the blocks after the six standard bytes", diagnosis },
	{ false, "static-diag", "on|off", "it has no valid data", static_diagnosis },
	{ false, "diag-delay", "COUNT", "outdated diagnoses after Set_Prm", diagnosis_delay },
	{ false, "lock", "ADDRESS|off", "another master owns it", lock },
	{ false, "ident", "NUMBER|off", "another ident number", ident },
	{ false, "cfg", "HEX|off", "other modules", cfg },
	{ false, "refuse-prm", "on|off", "a parameter fault", refuse_prm },
	{ false, "address", "ADDRESS", "as with its switches; 126 is a new device's", address },
	{ false, "alarm", "TYPE SLOT [HEX]", "of a type that the master has enabled", raise_alarm },
	{ false, "record-delay", "COUNT", "empty polls before each DP-V1 answer", record_delay },
	{ false, "fault", "KIND [COUNT]|off", "spoil COUNT replies, or all; see below", fault },
	{ false, "lateness", "TIME", "of a late reply; default 1.5 timeouts", lateness },
	{ true, "echo", "on|off", "return what the master sends", echo },
	{ true, "bursts", "on|off", "send replies in pieces", bursts },
	{ true, "stray", "on|off", "a stray byte before each reply", stray },
	{ true, "garbage", "on|off", "random bytes in place of each reply", garbage },
	{ true, "strict-baud", "on|off", "on a pty, hear only the YAML's baud rate", strict_baud },
	{ true, "master", "ADDRESS|off", "a second master that keeps the token", master },
};

void sim_print_commands(FILE *out)
{
	FOR_EACH(command, commands, ARRAY_SIZE(commands)) {
		int width = fprintf(out, "  %s %s %s", command->for_line ? "line" : "SLAVE",
				    command->name, command->argument);

		fprintf(out, "%*s%s\n", *command->help ? 34 - width : 0, "", command->help);
	}
	fputs("  line unplug|plug                remove the pty, and bring it back\n"
	      "  line break                      send a break; only on a real port\n"
	      "SLAVE is a name, an address or \"all\". TYPE is diagnostic, process, pull, plug,\n"
	      "status, update, or a vendor's number from 32 to 126. KIND is one of:\n ",
	      out);
	for (enum sim_fault kind = SIM_FAULT_DROP; kind < SIM_FAULT_COUNT; kind++)
		fprintf(out, " %s", sim_fault_names[kind]);
	fputc('\n', out);
}

/* A name may hold blanks, so the target ends before the first word that is a command. */
static const struct command *split(const char *line, struct arena *arena, const char **target,
				   const char **argument)
{
	for (const char *word = strchr(line, ' '); word; word = strchr(word, ' ')) {
		size_t length = strcspn(++word, " ");

		*target = text_trim(arena, arena_copy(arena, line, word - line));
		*argument = text_trim(arena, word + length);
		FOR_EACH(command, commands, ARRAY_SIZE(commands))
			if (strlen(command->name) == length &&
			    strncmp(command->name, word, length) == 0 &&
			    (!command->for_line || strcmp(*target, "line") == 0))
				return command;
	}
	return NULL;
}

static struct sim_outcome refuse_argument(const struct command *command, struct arena *arena)
{
	return (struct sim_outcome){
		true, arena_printf(arena, "%s takes %s%s%s", command->name,
				   *command->argument ? command->argument : "no argument",
				   *command->help ? ": " : "", command->help)
	};
}

struct sim_outcome sim_command(struct sim_plant *plant, const char *line, uint64_t now_ns,
			       struct arena *arena)
{
	struct order order = { plant, .now_ns = now_ns, .arena = arena };
	const char *target = "", *output = NULL;
	const struct command *command = split(text_trim(arena, line), arena, &target,
					      &order.argument);

	if (!command)
		return (struct sim_outcome){ true,
					     "unknown command; profibus-sim --help lists them" };
	if (command->for_line)
		return command->run(&order) ? (struct sim_outcome){ false, "" }
					    : refuse_argument(command, arena);

	const struct plan_slave *chosen = plan_find_slave(plant->plan, target);

	if (!chosen && strcmp(target, "all") != 0)
		return (struct sim_outcome){ true, arena_printf(arena, "there is no slave \"%s\"",
								target) };
	FOR_EACH(station, plant->stations, plant->station_count) {
		if (chosen && station->slave.model != chosen)
			continue;
		order.station = station;
		order.device = &station->slave.device;
		if (!command->run(&order))
			return refuse_argument(command, arena);
		if (order.output)
			arena_join_clause(arena, &output, order.output);
	}
	return (struct sim_outcome){ false, output ? output : "" };
}
