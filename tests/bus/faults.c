/* Slaves and adapters that misbehave. */
#include "tests/support/buses.h"

static void assert_others_undisturbed(const struct wire_master *master, uint8_t culprit)
{
	for (unsigned int address = IO; address <= VALVES; address++) {
		if (address == culprit)
			continue;
		assert_int_equal(master->slaves[address].changes, 2);
		assert_int_equal(wire_slave(master->wire, address)->counts.start_ups, 1);
	}
}

TEST(a_lost_reply_is_asked_for_again_with_the_same_bytes)
{
	struct wire_master *master = running(mixed_bus("", ""));

	next_frame_to(master->wire, VALVES);
	wire_tell(master->wire, "io fault drop 1");

	struct wire_frame first = *next_frame_to(master->wire, IO);

	master->slaves[IO].outputs[0] = 0x77;

	const struct wire_frame *second = wire_next_frame(master->wire, 0);

	assert_memory_equal(second->bytes, first.bytes, first.size);
	/* Tslot is 300 bit times, and the adapter's latency 1 ms. */
	assert_int_equal(second->start_ns - first.end_ns, 1200 * NS_PER_US);
	wire_run(master->wire, 5 * NS_PER_MS);
	assert_int_equal(master->slaves[IO].inputs[0], 0x77);
	assert_others_undisturbed(master, 0);
	assert_int_equal(counter_get(&master->stats.fdl.peers[IO].retries), 1);
}

TEST(a_silent_slave_gets_all_retries_and_then_single_first_requests)
{
	struct wire_master *master = running(mixed_bus(", retries: 3", ""));

	next_frame_to(master->wire, VALVES);
	wire_tell(master->wire, "io power off");
	for (int attempt = 0; attempt < 4; attempt++)
		assert_int_equal(wire_parse(next_frame_to(master->wire, IO)).dsap, FDL_SAP_NONE);
	for (int probe = 0; probe < 3; probe++) {
		assert_frame(next_frame_to(master->wire, IO), "68 05 05 68 88 82 6D 3C 3E F1 16");
		assert_int_equal(state_of(master, IO), DP_STATE_MISSING);
		assert_int_not_equal(wire_parse(wire_next_frame(master->wire, 0)).destination, IO);
	}
	assert_int_equal(master->slaves[IO].changes, 3);
	assert_int_equal(master->slaves[IO].diagnosis.length, 0);
}

/* Every spoilt reply, for every kind of slave, in data exchange and at each start-up step. */
TEST(any_reply_in_any_state_has_an_outcome_and_the_slave_returns)
{
	const struct plan *plan = mixed_bus("", "");

	for (enum sim_fault fault = SIM_FAULT_DROP; fault < SIM_FAULT_COUNT; fault++) {
		for (int variant = 0; variant < 3 * 6; variant++) {
			struct wire_master *master = running(plan);
			uint8_t address = IO + variant % 3;

			master->wire->lenient = fault == SIM_FAULT_LATE || fault == SIM_FAULT_TWICE;
			if (variant >= 3)
				wire_tell(master->wire, "%u power cycle", address);
			for (int step = 0; step < variant / 3; step++)
				next_frame_to(master->wire, address);
			wire_tell(master->wire, "%u fault %s", address, sim_fault_names[fault]);
			wire_run(master->wire, 50 * NS_PER_MS);

			bool harmless = fault == SIM_FAULT_LATE || fault == SIM_FAULT_TWICE ||
					(fault == SIM_FAULT_SHORT && address == VALVES);

			assert_true(harmless ||
				    state_of(master, address) != DP_STATE_DATA_EXCHANGE);
			wire_tell(master->wire, "all fault off");
			WIRE_AWAIT(master->wire, 2 * NS_PER_S, wire_all_running(master));
			assert_int_equal(wire_slave(master->wire, address)->counts.violations, 0);
			if (!master->wire->collisions)
				assert_others_undisturbed(master, address);
		}
	}
}

TEST(inputs_of_the_wrong_length_are_never_taken)
{
	struct wire_master *master = running(mixed_bus("", ""));

	next_frame_to(master->wire, VALVES);
	wire_tell(master->wire, "io inputs 11 22");
	wire_tell(master->wire, "io fault long 1");
	WIRE_AWAIT(master->wire, NS_PER_MS, state_of(master, IO) != DP_STATE_DATA_EXCHANGE);
	assert_int_equal(master->slaves[IO].status.cause, DP_CAUSE_WRONG_LENGTH);
	assert_hex(master->slaves[IO].inputs, 2, "00 00");
}

TEST(lasting_faults_are_named_once_and_heal_by_themselves)
{
	static const struct {
		const char *fault, *cure;
		enum dp_state state;
		enum dp_cause cause;
		unsigned int detail;
	} cases[] = {
		{ "ident 0x4711", "ident off", DP_STATE_PRM_FAULT, DP_CAUSE_PRM_REFUSED, 0x4711 },
		{ "refuse-prm on", "refuse-prm off", DP_STATE_PRM_FAULT, DP_CAUSE_PRM_REFUSED, IO },
		{ "cfg 11 21", "cfg off", DP_STATE_CFG_FAULT, DP_CAUSE_CFG_REFUSED, 0 },
		{ "lock 77", "lock off", DP_STATE_LOCKED, DP_CAUSE_OTHER_MASTER, 77 },
		{ "static-diag on", "static-diag off", DP_STATE_STARTING, DP_CAUSE_STATIC_DIAGNOSIS,
		  0 },
		{ "power off", "power on", DP_STATE_MISSING, DP_CAUSE_NO_REPLY, 0 },
	};

	FOR_EACH(test, cases, ARRAY_SIZE(cases)) {
		struct wire_master *master = running(mixed_bus("", ""));
		const struct wire_view *view = &master->slaves[IO];

		wire_tell(master->wire, "io %s", test->fault);
		wire_run(master->wire, 10 * NS_PER_MS);

		unsigned int changes = view->changes;

		assert_int_equal(view->status.state, test->state);
		assert_int_equal(view->status.cause, test->cause);
		assert_int_equal(view->status.detail, test->detail);
		assert_hex(view->status.actual_cfg.bytes, view->status.actual_cfg.length,
			   test->state == DP_STATE_CFG_FAULT ? "11 21" : "");
		wire_run(master->wire, 5 * NS_PER_S);
		assert_int_equal(view->changes, changes);
		wire_tell(master->wire, "io %s", test->cure);
		WIRE_AWAIT(master->wire, NS_PER_S, wire_all_running(master));
		assert_others_undisturbed(master, IO);
	}
}

TEST(a_locked_slave_is_never_parameterised)
{
	struct wire_master *master = wire_start(mixed_bus("", ""));

	wire_tell(master->wire, "io lock 7");
	for (int i = 0; i < 4; i++)
		assert_int_equal(wire_parse(next_frame_to(master->wire, IO)).dsap, 60);
}

TEST(diag_update_delay_is_waited_out)
{
	const struct plan *plan = mixed_bus("", "");
	struct wire_master *master = wire_start(plan);

	wire_tell(master->wire, "io diag-delay 9");
	wire_run(master->wire, 3 * NS_PER_S);
	assert_int_equal(master->slaves[IO].status.cause, DP_CAUSE_PRM_REQUESTED);

	plan->slaves[0].settings->diag_update_delay = 9;
	master = running(plan);
	assert_int_equal(wire_slave(master->wire, IO)->counts.start_ups, 1);
}

TEST(probes_cost_under_five_percent_and_a_slave_is_back_in_two_seconds)
{
	static const char *const buses[] = { "12M, adapter_latency: 10ms",
					     "1.5M, adapter_latency: 50ms",
					     "9600, adapter_latency: 25ms" };

	FOR_EACH(bus, buses, ARRAY_SIZE(buses)) {
		const struct plan *plan =
			test_plan(TEXT("bus: {device: /dev/pts/0, baud: %s}\nslaves:\n%s", *bus,
				       row_of_slaves(3, 3, "31")));
		struct wire_master *master = running(plan);
		struct wire *wire = master->wire;
		uint64_t before = exchanges_of(master, 3);

		wire_run(wire, 10 * NS_PER_S);

		uint64_t healthy = 3 * (exchanges_of(master, 3) - before);

		wire_tell(wire, "5 power off");
		wire_run(wire, NS_PER_S);
		before = exchanges_of(master, 3);
		wire_run(wire, 30 * NS_PER_S);
		assert_true(2 * (exchanges_of(master, 3) - before) * 1000 >= 3 * healthy * 953);
		/* The worst moment to return is just after a probe. */
		wire_skip_frames(wire);
		next_frame_to(wire, 5);
		wire_tell(wire, "5 power on");
		WIRE_AWAIT(wire, 2 * NS_PER_S, wire_all_running(master));
	}
}

TEST(a_cabinet_that_is_switched_on_comes_up_at_full_speed)
{
	struct wire_master *master = wire_start(test_plan(TEXT(
		"bus: {device: /dev/pts/0, baud: 1.5M}\nslaves:\n%s", row_of_slaves(3, 32, "31"))));

	wire_tell(master->wire, "all power off");
	wire_run(master->wire, 5 * NS_PER_S);
	wire_tell(master->wire, "all power on");
	WIRE_AWAIT(master->wire, 300 * NS_PER_MS, wire_all_running(master));
}

static void insist_on_fresh_inputs(struct wire_master *master, uint8_t address)
{
	/* The slave repeats the outputs of the exchange before. */
	if (address == IO)
		assert_int_equal((uint8_t)(master->slaves[IO].inputs[0] + 1),
				 master->slaves[IO].outputs[0]);
	master->slaves[address].outputs[0]++;
}

TEST(a_reply_held_up_in_the_adapter_does_not_put_the_master_a_step_behind)
{
	struct wire_master *master =
		running(test_plan("bus: {device: /dev/pts/0, baud: 1.5M, adapter_latency: 1ms}\n"
				  "slaves: [{address: 8, ident: 8, chk_cfg: 31}]"));

	wire_next_frame(master->wire, WIRE_PLANT);
	master->slaves[IO].outputs[0] = 1;
	master->on_inputs = insist_on_fresh_inputs;
	master->wire->lenient = true;
	/* Long enough for a retry, whose reply is still under way when the first is taken. */
	master->delay_ns = 1500 * NS_PER_US;
	wire_run(master->wire, 2 * NS_PER_MS);
	master->delay_ns = 900 * NS_PER_US;
	wire_run(master->wire, 50 * NS_PER_MS);
	assert_true(counter_get(&master->stats.fdl.unexpected_replies) > 0);
	assert_int_equal(restarts_of(master, IO), 0);
}

TEST(a_late_acknowledgement_does_not_vouch_for_a_dead_slave)
{
	struct wire_master *master =
		running(test_plan(TEXT("bus: {device: /dev/pts/0, baud: 1.5M, adapter_latency: "
				       "1ms, retries: 0}\nslaves:\n%s",
				       row_of_slaves(3, 2, "20"))));

	next_frame_to(master->wire, 4);
	wire_next_frame(master->wire, WIRE_PLANT);

	uint64_t before = exchanges_of(master, 4);

	wire_tell(master->wire, "3 fault late 1");
	wire_tell(master->wire, "4 power off");
	WIRE_AWAIT(master->wire, 5 * NS_PER_MS, state_of(master, 4) == DP_STATE_MISSING);
	assert_int_equal(exchanges_of(master, 4), before);
}

TEST(e5_inside_a_damaged_frame_is_no_acknowledgement)
{
	struct wire_master *master = running(mixed_bus(", retries: 0", ""));

	wire_tell(master->wire, "valves power off");
	next_frame_to(master->wire, VALVES);
	wire_inject(master->wire, 11, "11 02 0a 0a e5 16");
	WIRE_AWAIT(master->wire, 1300 * NS_PER_US, state_of(master, VALVES) == DP_STATE_MISSING);
}

TEST(echo_bursts_and_stray_bytes_cost_no_retry)
{
	struct wire_master *master = wire_start(mixed_bus("", ""));

	master->echoes = true;
	wire_tell(master->wire, "line bursts on");
	wire_tell(master->wire, "line stray on");
	memcpy(master->slaves[IO].outputs, "\xe5\x10", 2);
	wire_run(master->wire, NS_PER_S);
	assert_others_undisturbed(master, 0);
	assert_hex(master->slaves[IO].inputs, 2, "e5 10");
	for (unsigned int address = IO; address <= VALVES; address++)
		assert_int_equal(counter_get(&master->stats.fdl.peers[address].timeouts), 0);
	assert_int_equal(master->fdl_events[FDL_EVENT_ECHO], 1);
	assert_int_equal(master->fdl_events[FDL_EVENT_ONLY_GARBAGE], 0);
}

TEST(a_parity_error_voids_the_frame_even_if_its_checksum_holds)
{
	struct wire_master *master = running(mixed_bus("", ""));
	struct fdl_station *station = dp_master_station(master->master);
	struct test_bytes reply = test_hex("68 05 05 68 02 08 08 11 22 45 16");

	next_frame_to(master->wire, VALVES);
	wire_tell(master->wire, "io fault drop 1");
	next_frame_to(master->wire, IO);
	fdl_station_receive(station, reply.bytes, 8, master->wire->now_ns);
	fdl_station_receive_fault(station, master->wire->now_ns);
	fdl_station_receive(station, reply.bytes + 8, 3, master->wire->now_ns);
	assert_hex(master->slaves[IO].inputs, 2, "00 00");
	assert_int_equal(counter_get(&master->stats.fdl.peers[IO].errors.parity), 1);
	wire_run(master->wire, 5 * NS_PER_MS);
	assert_others_undisturbed(master, 0);
}

TEST(only_garbage_earns_one_hint_and_silence_none)
{
	struct wire_master *master = running(mixed_bus("", ""));

	wire_tell(master->wire, "all power off");
	wire_run(master->wire, NS_PER_S);
	assert_int_equal(master->fdl_events[FDL_EVENT_ONLY_GARBAGE], 0);
	wire_tell(master->wire, "all power on");
	wire_tell(master->wire, "line garbage on");
	wire_run(master->wire, NS_PER_S);
	assert_int_equal(master->fdl_events[FDL_EVENT_ONLY_GARBAGE], 1);
	wire_tell(master->wire, "line garbage off");
	wire_settle(master);
}

TEST(a_line_that_never_falls_idle_invalidates_the_inputs)
{
	struct wire_master *master = running(mixed_bus("", ""));

	master->wire->lenient = true;
	for (int i = 0; i < 1500; i++) {
		wire_inject(master->wire, 0, "55 55 55 55");
		wire_run(master->wire, baud_bits_to_ns(master->wire->rate, 44));
	}
	for (unsigned int address = IO; address <= VALVES; address++)
		assert_int_equal(state_of(master, address), DP_STATE_MISSING);
}

TEST(losing_the_port_invalidates_at_once_and_the_watchdogs_take_over)
{
	struct wire_master *master = running(mixed_bus("", ", watchdog: 300ms"));
	struct sim_slave *valves = wire_slave(master->wire, VALVES);

	master->slaves[VALVES].outputs[0] = 0xff;
	wire_run(master->wire, 5 * NS_PER_MS);
	wire_set_port(master, false);
	assert_int_equal(master->slaves[IO].status.cause, DP_CAUSE_NO_BUS);
	wire_run(master->wire, 299 * NS_PER_MS);
	assert_int_equal(valves->outputs[0], 0xff);
	wire_run(master->wire, 2 * NS_PER_MS);
	assert_int_equal(valves->outputs[0], 0);
	wire_set_port(master, true);
	WIRE_AWAIT(master->wire, NS_PER_S, valves->outputs[0] == 0xff);
}
