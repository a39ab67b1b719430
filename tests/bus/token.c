/* Other masters: the token ring, and staying silent without it. */
#include "tests/support/buses.h"

#define MULTI "multi_master: true, adapter_latency: 100us, timing: {hsa: 15, gap_factor: 1}"

static const struct plan *master_plan(unsigned int address, const char *keys,
				      unsigned int first_slave, unsigned int count)
{
	return test_plan(TEXT("bus: {device: /dev/pts/0, baud: 1.5M, address: %u, %s}\nslaves:\n%s",
			      address, keys, row_of_slaves(first_slave, count, "31")));
}

static struct wire *plant_of_six(void)
{
	const struct plan *plant = master_plan(1, MULTI, 20, 6);

	return wire_create(plant->dp.fdl.timing.rate, plant);
}

/* A master in STOP, so that it sends nothing but the ring's own frames. */
static struct wire_master *lone_member(unsigned int address)
{
	return wire_add_master(wire_create(baud_rate_parse("1.5M"), NULL),
			       master_plan(address, "mode: stop, " MULTI, 0, 0));
}

/* The stranger plays masters 1 and 9 until master 5 has joined them and passed the token. */
static struct wire_master *member_between_strangers(void)
{
	struct wire_master *master = lone_member(5);
	struct wire *wire = master->wire;

	for (int rotation = 0; rotation < 3; rotation++) {
		wire_inject(wire, 40, "10 05 01 49 4F 16");
		assert_frame(wire_next_frame(wire, 0), "10 01 05 10 16 16");
		wire_inject(wire, 40, "DC 09 01");
		wire_inject(wire, 120, "DC 01 09");
		wire_run(wire, 110 * NS_PER_US);
	}
	wire_inject(wire, 40, "10 05 01 49 4F 16");
	assert_frame(wire_next_frame(wire, 0), "10 01 05 20 26 16");
	wire_inject(wire, 40, "DC 05 01");
	assert_frame(next_frame_to(wire, 9), "DC 09 05");
	return master;
}

TEST(token_is_claimed_after_tto_and_sent_twice)
{
	struct wire_master *master = lone_member(3);
	uint64_t start_ns = master->wire->now_ns;
	const struct wire_frame *first = wire_next_frame(master->wire, 0);

	assert_frame(first, "DC 03 03");
	assert_int_equal(
		first->start_ns - start_ns,
		baud_bits_to_ns(master->wire->rate,
				12 * bus_timing_bits(&master->plan->dp.fdl.timing, TIMING_TSLOT)));
	assert_frame(wire_next_frame(master->wire, 0), "DC 03 03");
}

TEST(gap_is_polled_once_per_token_up_to_hsa_and_round)
{
	struct wire *wire = lone_member(13)->wire;
	static const uint8_t order[] = { 14, 15, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 };

	wire_next_frame(wire, 0);
	FOR_EACH(address, order, ARRAY_SIZE(order)) {
		assert_frame(wire_next_frame(wire, 0), "DC 0D 0D");
		assert_frame(wire_next_frame(wire, 0),
			     TEXT("10 %02x 0D 49 %02x 16", *address, *address + 0x56));
	}

	uint64_t end_ns = wire->now_ns;

	assert_true(next_frame_to(wire, 14)->start_ns - end_ns >=
		    bus_timing_ns(&wire->masters[0]->plan->dp.fdl.timing, TIMING_TTR));
}

TEST(only_a_ready_master_becomes_the_successor)
{
	struct wire *wire = lone_member(3)->wire;

	next_frame_to(wire, 4);
	wire_inject(wire, 11, "10 03 04 00 07 16");
	assert_frame(wire_next_frame(wire, 0), "DC 03 03");
	next_frame_to(wire, 5);
	wire_inject(wire, 11, "10 03 05 10 18 16");
	assert_frame(wire_next_frame(wire, 0), "DC 03 03");
	next_frame_to(wire, 6);
	wire_inject(wire, 11, "10 03 06 20 29 16");
	assert_frame(wire_next_frame(wire, 0), "DC 06 03");
}

TEST(token_is_offered_three_times_and_then_to_the_next_master)
{
	struct wire_master *master = member_between_strangers();

	assert_frame(wire_next_frame(master->wire, 0), "DC 09 05");
	assert_frame(wire_next_frame(master->wire, 0), "DC 09 05");
	assert_frame(wire_next_frame(master->wire, 0), "DC 01 05");
	assert_false(master->ring[9]);
}

TEST(token_from_another_than_the_predecessor_counts_when_repeated)
{
	struct wire *wire = member_between_strangers()->wire;

	wire_inject(wire, 40, "DC 05 09");
	wire_run(wire, 300 * NS_PER_US);
	assert_int_equal(wire->log[(wire->frame_count - 1) % WIRE_LOG_SIZE].sender, WIRE_STRANGER);
	wire_inject(wire, 0, "DC 05 09");
	assert_frame(next_frame_to(wire, 9), "DC 09 05");
	assert_false(wire->masters[0]->ring[1]);
}

TEST(a_member_answers_in_ring_and_refuses_other_services)
{
	struct wire *wire = member_between_strangers()->wire;

	wire_inject(wire, 40, "10 05 09 49 57 16");
	assert_frame(wire_next_frame(wire, 0), "10 09 05 30 3E 16");
	wire_inject(wire, 40, "68 05 05 68 85 89 6D 36 36 E7 16");
	assert_frame(wire_next_frame(wire, 0), "10 09 05 33 41 16");
}

TEST(a_member_that_is_passed_by_waits_to_be_found_again)
{
	struct wire_master *master = member_between_strangers();

	wire_inject(master->wire, 40, "DC 01 09");
	wire_inject(master->wire, 120, "DC 09 01");
	wire_run(master->wire, 200 * NS_PER_US);
	assert_int_equal(master->access, FDL_ACCESS_LISTENING);
}

TEST(a_second_token_makes_the_holder_give_up_its_own)
{
	struct wire *wire = lone_member(3)->wire;

	next_frame_to(wire, 4);
	wire_inject(wire, 40, "DC 07 07");

	uint64_t heard_ns = wire->now_ns;

	/* Nothing more comes, so after Tto it is lost, and is claimed again. */
	assert_true(wire_next_frame(wire, 0)->start_ns - heard_ns >
		    bus_timing_ns(&wire->masters[0]->plan->dp.fdl.timing, TIMING_TTO));
}

TEST(a_duplicate_address_keeps_the_newcomer_silent)
{
	struct wire *wire = plant_of_six();
	struct wire_master *first = wire_add_master(wire, master_plan(2, MULTI, 20, 2));

	first->echoes = true;
	wire_settle(first);

	struct wire_master *twin = wire_add_master(wire, master_plan(2, MULTI, 22, 2));

	wire_run(wire, 7 * NS_PER_S);
	assert_int_equal(twin->access, FDL_ACCESS_DUPLICATE_ADDRESS);
	assert_int_equal(wire->busy_until_ns[1], 0);
	assert_int_equal(restarts_of(first, 20), 0);
	wire_set_port(first, false);
	wire_settle(twin);
}

static bool ring_is_whole(const struct wire *wire)
{
	FOR_EACH(master, wire->masters, wire->master_count)
		FOR_EACH(other, wire->masters, wire->master_count)
			if (!wire_all_running(*master) ||
			    (other != master && !(*master)->ring[(*other)->plan->dp.fdl.address]))
				return false;
	return true;
}

TEST(three_masters_share_the_wire_and_the_ring_heals)
{
	static const unsigned int addresses[] = { 1, 4, 9 };
	struct wire *wire = plant_of_six();

	for (unsigned int i = 0; i < 3; i++)
		wire_add_master(wire, master_plan(addresses[i], MULTI, 20 + 2 * i, 2))->echoes =
			i == 1;
	WIRE_AWAIT(wire, NS_PER_S, ring_is_whole(wire));
	/* Each leaves at many different moments, with the token and without it. */
	for (unsigned int round = 0; round < 90; round++) {
		struct wire_master *leaver = wire->masters[round % 3],
				   *stayer = wire->masters[(round + 1) % 3];
		uint8_t watched = stayer->plan->dp.slaves[0].address;
		unsigned int changes = stayer->slaves[watched].changes;

		wire_run(wire, test_random(2000) * NS_PER_US);
		wire_set_port(leaver, false);
		wire_run(wire, 50 * NS_PER_MS);
		assert_false(stayer->ring[leaver->plan->dp.fdl.address]);
		assert_true(wire->now_ns - stayer->slaves[watched].sampled_ns < 5 * NS_PER_MS);
		wire_set_port(leaver, true);
		WIRE_AWAIT(wire, NS_PER_S, ring_is_whole(wire));
		assert_int_equal(stayer->slaves[watched].changes, changes);
	}
}

TEST(ttr_limits_how_long_a_master_holds_the_token)
{
	struct wire *wire = plant_of_six();
	const char *keys =
		"multi_master: true, adapter_latency: 300us, timing: {hsa: 2, ttr: 1800}";
	struct wire_master *busy = wire_add_master(wire, master_plan(1, keys, 20, 6));
	struct wire_master *other = wire_add_master(wire, master_plan(2, keys, 0, 0));

	/* Its cycle now takes about twice Ttr. */
	busy->delay_ns = 200 * NS_PER_US;
	WIRE_AWAIT(wire, 5 * NS_PER_S, ring_is_whole(wire));

	uint64_t cycles = counter_get(&busy->stats.cycles),
		 tokens = counter_get(&other->stats.fdl.tokens_received);

	wire_run(wire, NS_PER_S);
	cycles = counter_get(&busy->stats.cycles) - cycles;
	assert_true(cycles > 100);
	assert_true(counter_get(&other->stats.fdl.tokens_received) - tokens >= 2 * cycles);
}

TEST(a_sole_master_stays_silent_while_another_is_there)
{
	for (int with_token = 0; with_token < 2; with_token++) {
		struct wire *wire = plant_of_six();
		struct wire_master *owner = wire_add_master(
			wire, master_plan(1, with_token ? MULTI : "cycle: 200ms", 20, 2));

		wire_settle(owner);

		struct wire_master *late =
			wire_add_master(wire, master_plan(2, "adapter_latency: 1ms", 22, 2));

		wire_run(wire, 4 * NS_PER_S);
		assert_int_equal(late->access, FDL_ACCESS_OTHER_MASTER);
		assert_int_equal(state_of(late, 22), DP_STATE_MISSING);
		assert_int_equal(wire->busy_until_ns[1], 0);
		set_mode(owner, DP_OFFLINE);
		WIRE_AWAIT(wire, 4 * NS_PER_S, wire_all_running(late));
	}
}

TEST(a_sole_master_gives_way_to_one_that_turns_up_but_not_to_noise)
{
	struct wire_master *master = running(mixed_bus(", cycle: 20ms", ""));

	master->wire->lenient = true;
	for (int i = 0; i < 20; i++) {
		wire_inject(master->wire, 0, "DC 01 01");
		wire_run(master->wire, 3 * NS_PER_MS);
	}
	assert_int_equal(master->access, FDL_ACCESS_ACTIVE);
	wire_tell(master->wire, "line master 7");
	WIRE_AWAIT(master->wire, 100 * NS_PER_MS, master->access == FDL_ACCESS_OTHER_MASTER);
	assert_int_equal(state_of(master, IO), DP_STATE_MISSING);
}
