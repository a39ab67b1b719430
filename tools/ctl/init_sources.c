#include "tools/ctl/init_sources.h"

#include <string.h>

#include "base/hex.h"
#include "dp/identification.h"
#include "dp/set_prm.h"
#include "gsd/reader.h"
#include "tools/ctl/capture.h"
#include "tools/ctl/stations.h"
#include "tools/ctl/telegram.h"

enum {
	/* Custom leaves the lowest addresses to masters and programming tools. */
	FIRST_SLAVE_ADDRESS = 3,
	ISOCHRONOUS_BLOCK_SIZE = 28,
};

static struct init_slave *add_slave(struct init *init, unsigned int address)
{
	struct init_slave *slave = ARENA_APPEND(&init->ctl->arena, init->slaves, init->count);

	slave->address = address;
	return slave;
}

int init_from_files(struct init *init)
{
	struct ctl *ctl = init->ctl;
	unsigned int address = FIRST_SLAVE_ADDRESS;

	FOR_EACH(path, ctl->arguments + 1, ctl->argument_count - 1) {
		struct gsd_failure failure;
		struct gsd *gsd = gsd_read_file(*path, NULL, &failure);

		if (!gsd)
			return ctl_fail(ctl, "%s: %s; %s", *path, failure.cause, failure.remedy);
		*ARENA_APPEND(&ctl->arena, init->catalogue.files, init->catalogue.count) = gsd;
		address += address == init->bus.address;
		add_slave(init, address++)->gsd = gsd;
	}
	return EXIT_DONE;
}

static void take_station(struct init *init, const json_t *station)
{
	json_int_t address = json_integer_at(station, "address");
	uint8_t cfg[DP_DATA_MAX];
	ssize_t length = hex_parse(json_text_at(station, "cfg"), cfg, sizeof(cfg));
	const char *why = NULL;

	if (strcmp(json_text_at(station, "kind"), "slave") != 0)
		why = "it is a master; to share the bus with it, set multi_master: true";
	else if (address == DP_ADDRESS_UNASSIGNED)
		why = "give it an address of its own with profibusctl set-address";
	else if (length <= 0 || length > DP_DATA_MAX)
		why = "it does not tell its identifiers; add it by hand";
	if (why) {
		print_line(stderr, "profibusctl: station %lld is left out: %s", address, why);
		return;
	}

	struct init_slave *slave = add_slave(init, address);

	slave->ident = json_integer_at(station, "ident");
	dp_bytes_set(&slave->cfg, cfg, length);
}

static unsigned int free_address(const json_t *found)
{
	unsigned int address = 1;
	json_t *station;
	size_t index;

	json_array_foreach(found, index, station)
		address += json_integer_at(station, "address") == address;
	return address;
}

int init_from_scan(struct init *init)
{
	struct stations stations;
	json_t *found = NULL, *station;
	size_t index;
	int status = stations_open(init->ctl, &stations);

	if (!status)
		status = stations_scan(&stations, &found);
	json_array_foreach(status ? NULL : found, index, station)
		take_station(init, station);
	init->bus.device = stations.device;
	init->bus.rate = stations.rate;
	init->bus.address = stations.port && !ctl_option(init->ctl, OPTION_ADDRESS)
				    ? free_address(found)
				    : stations.own_address;
	json_decref(found);
	stations_close(&stations);
	return status;
}

struct start_ups {
	struct arena *arena;
	struct start_up {
		uint8_t master;
		struct dp_bytes set_prm, ext_prm, chk_cfg;
		struct init_records records;
	} begun[FDL_ADDRESS_COUNT], whole[FDL_ADDRESS_COUNT];
	bool exchanged[FDL_ADDRESS_COUNT];
};

/* A retry counts once. I&M records are the device's own, and no part of a start-up. */
static void take_record(struct arena *arena, struct init_records *records,
			const struct fdl_frame *frame)
{
	struct dp_bytes write;

	dp_bytes_set(&write, frame->data, frame->length);
	if (write.length < DP_DPV1_HEADER_SIZE || write.bytes[0] != DP_DPV1_WRITE ||
	    write.bytes[2] == DP_IM_INDEX || records->count == DP_START_UP_RECORDS_MAX ||
	    (records->count && dp_bytes_equal(&write, &records->writes[records->count - 1])))
		return;
	*ARENA_APPEND(arena, records->writes, records->count) = write;
}

/* Of several start-ups of one slave, the last whole one counts. */
static bool take_telegram(void *context, const struct fdl_telegram *telegram)
{
	struct start_ups *all = context;
	struct fdl_frame frame;

	if (!telegram_parse(telegram, &frame) || !fdl_frame_is_request(&frame) ||
	    frame.destination > DP_ADDRESS_MAX || frame.length > DP_DATA_MAX)
		return true;

	struct start_up *begun = &all->begun[frame.destination];

	all->exchanged[frame.destination] |= frame.dsap == FDL_SAP_NONE && frame.length;
	if (frame.dsap == DP_SAP_SET_PRM && frame.length >= DP_PRM_HEADER_SIZE &&
	    (frame.data[DP_PRM_STATUS] & (DP_PRM_LOCK_REQ | DP_PRM_UNLOCK_REQ)) ==
		    DP_PRM_LOCK_REQ) {
		*begun = (struct start_up){ .master = frame.source };
		dp_bytes_set(&begun->set_prm, frame.data, frame.length);
	} else if (frame.dsap == DP_SAP_SET_EXT_PRM) {
		dp_bytes_set(&begun->ext_prm, frame.data, frame.length);
	} else if (frame.dsap == DP_SAP_CHK_CFG && begun->set_prm.length && frame.length) {
		dp_bytes_set(&begun->chk_cfg, frame.data, frame.length);
		all->whole[frame.destination] = *begun;
	} else if (frame.dsap == DP_SAP_MS1) {
		take_record(all->arena, &all->whole[frame.destination].records, &frame);
	}
	return true;
}

/* The cycle that an isochronous block names, or 0. */
static uint64_t captured_cycle_ns(const struct dp_bytes *prm)
{
	const uint8_t *user = prm->bytes + DP_PRM_HEADER_SIZE, *end = prm->bytes + prm->length;

	for (const uint8_t *block = user + DP_DPV1_STATUS_SIZE;
	     end - block >= ISOCHRONOUS_BLOCK_SIZE && user[2] & DP_DPV1_ISOM_REQ &&
	     block[DP_BLOCK_LENGTH] && block[DP_BLOCK_LENGTH] <= end - block;
	     block += block[DP_BLOCK_LENGTH])
		if (block[DP_BLOCK_TYPE] == DP_BLOCK_ISOCHRONOUS)
			return (block[7] << 8 | block[8]) * NS_PER_US *
			       (block[9] << 8 | block[10]) / 12;
	return 0;
}

int init_from_capture(struct init *init)
{
	struct ctl *ctl = init->ctl;
	struct start_ups *all = arena_alloc(&ctl->arena, sizeof(*all));

	all->arena = &ctl->arena;

	int status = capture_read(ctl, ctl_option(ctl, OPTION_CAPTURE), take_telegram, all);

	for (unsigned int address = 0; address <= DP_ADDRESS_MAX && !status; address++) {
		const struct start_up *seen = &all->whole[address];
		const uint8_t *prm = seen->set_prm.bytes;

		if (!seen->chk_cfg.length && all->exchanged[address])
			print_line(stderr,
				   "profibusctl: slave %u is left out: its start-up is not in the "
				   "capture",
				   address);
		if (!seen->chk_cfg.length)
			continue;

		struct init_slave *slave = add_slave(init, address);

		slave->ident = prm[DP_PRM_IDENT_HIGH] << 8 | prm[DP_PRM_IDENT_LOW];
		slave->cfg = seen->chk_cfg;
		slave->set_prm = seen->set_prm;
		slave->ext_prm = seen->ext_prm;
		slave->records = seen->records;
		slave->isochronous = captured_cycle_ns(&seen->set_prm);
		init->bus.cycle_ns = max_u64(init->bus.cycle_ns, captured_cycle_ns(&seen->set_prm));
		if (!ctl_option(ctl, OPTION_ADDRESS))
			init->bus.address = seen->master;
	}
	if (!status && !init->count)
		return ctl_fail(ctl, "the capture holds no start-up; record while the master or "
				     "the slaves are switched on");
	init->bus.rate_guessed = !init->bus.rate;
	return status;
}
