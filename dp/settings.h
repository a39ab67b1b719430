/* What the master is told about the bus and its slaves. */
#pragma once

#include "dp/identifiers.h"
#include "dp/services.h"
#include "fdl/settings.h"

struct dp_bytes {
	uint8_t bytes[DP_DATA_MAX];
	uint8_t length;
};

/* The result must fit. */
void dp_bytes_set(struct dp_bytes *to, const uint8_t *bytes, size_t length);
void dp_bytes_append(struct dp_bytes *to, const uint8_t *bytes, size_t length);
bool dp_bytes_equal(const struct dp_bytes *a, const struct dp_bytes *b);

enum dp_mode {
	DP_OFFLINE,
	DP_STOP,
	DP_CLEAR,
	DP_OPERATE,
	DP_MODE_COUNT,
};

extern const char *const dp_mode_names[DP_MODE_COUNT];

/* In any letter case. DP_MODE_COUNT if there is no such mode. */
enum dp_mode dp_mode_by_name(const char *name);

struct dp_dpv1_settings {
	uint8_t record_max; /* bytes; 0 without an acyclic channel */
	uint64_t timeout_ns;
	uint8_t alarm_classes; /* as in DPV1_Status_2 */
	bool extra_alarm_sap;
	bool application_acks;
	/* Whole write requests for each start-up. They must last while the settings are in use. */
	const struct dp_bytes *records;
	size_t record_count;
};

struct dp_slave_settings {
	uint8_t address;
	bool enabled; /* at the start */
	struct dp_bytes set_prm, chk_cfg;
	struct dp_bytes ext_prm; /* sent between the two, unless it is empty */
	uint8_t data_bytes[DP_DIRECTIONS];
	bool fail_safe; /* in CLEAR it gets no outputs in place of zeros */
	unsigned int diag_update_delay;
	bool publisher; /* it is asked to reply to all */
	bool has_subscribers;
	struct dp_dpv1_settings dpv1;
};

struct dp_settings {
	struct fdl_settings fdl;
	uint64_t cycle_ns; /* 0: as fast as the slaves allow */
	uint64_t min_slave_interval_ns;
	uint64_t data_control_time_ns;
	bool auto_clear;
	bool isochronous;			/* each cycle begins with the clock telegram */
	const struct dp_slave_settings *slaves; /* polled in this order */
	size_t slave_count;
};

/* The frames of one Data_Exchange in OPERATE. */
struct timing_exchange dp_exchange_size(const struct dp_slave_settings *slave);
