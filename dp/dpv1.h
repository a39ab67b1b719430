/* The telegrams of DP-V1's acyclic channel, and its alarm blocks. */
#pragma once

#include "dp/diagnosis.h"
#include "dp/settings.h"

enum dp_dpv1_function {
	DP_DPV1_ALARM_ACK = 0x5c,
	DP_DPV1_READ = 0x5e,
	DP_DPV1_WRITE = 0x5f,
	DP_DPV1_ERROR = 0x80, /* added to the function in a reply */
};

enum {
	DP_DPV1_HEADER_SIZE = 4,
	DP_RECORD_MAX = DP_DATA_MAX - DP_DPV1_HEADER_SIZE,
	DP_SLOT_MAX = 254,
	DP_START_UP_RECORDS_MAX = 255, /* a status names one in a byte */
	DP_ALARM_DATA_MAX = 59,
	DP_OPEN_ALARMS_MAX = 32,
};

/* For a read, `length` is the most that is wanted, and `data` is not used. */
void dp_dpv1_encode(struct dp_bytes *pdu, enum dp_dpv1_function function, uint8_t slot,
		    uint8_t index, const uint8_t *data, size_t length);

enum dp_dpv1_verdict {
	DP_DPV1_POSITIVE,
	DP_DPV1_NEGATIVE, /* its last three bytes say why */
	DP_DPV1_UNRELATED,
};

/* `request` is the header of what was sent. */
enum dp_dpv1_verdict dp_dpv1_judge(const uint8_t request[DP_DPV1_HEADER_SIZE], const uint8_t *reply,
				   size_t length);

/* The three bytes of a negative reply as one number, and that in words: "invalid index". */
uint32_t dp_dpv1_error(const uint8_t *reply);
const char *dp_dpv1_error_text(uint32_t error);

struct dp_alarm {
	uint8_t type, slot, specifier;
	uint8_t length;
	uint8_t data[DP_ALARM_DATA_MAX];
};

/* Returns false if the block is no whole alarm. */
bool dp_alarm_parse(const struct dp_diag_block *block, struct dp_alarm *alarm);
/* The bit of DPV1_Status_2 that enables this type, or 0 for a reserved type. */
uint8_t dp_alarm_class(uint8_t type);
/* How many alarms may be open under an Alarm_Mode from 1 to 7. */
unsigned int dp_alarm_sequence_depth(unsigned int mode);
