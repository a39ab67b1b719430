/* The layout of a Slave_Diag reply: six standard bytes, then blocks. */
#pragma once

#include "base/util.h"

enum {
	DP_DIAG_HEADER_SIZE = 6,
	DP_DIAG_NO_MASTER = 0xff,
	/* Type, slot and specifier, which begin a DP-V1 device block. */
	DP_DIAG_DPV1_HEAD_SIZE = 3,
};

/* The three status bytes as one number, the first in the lowest bits. */
enum dp_diag_flag {
	DP_DIAG_NON_EXISTENT = 0x01,
	DP_DIAG_NOT_READY = 0x02,
	DP_DIAG_CFG_FAULT = 0x04,
	DP_DIAG_EXT_DIAG = 0x08,
	DP_DIAG_NOT_SUPPORTED = 0x10,
	DP_DIAG_INVALID_RESPONSE = 0x20,
	DP_DIAG_PRM_FAULT = 0x40,
	DP_DIAG_MASTER_LOCK = 0x80,
	DP_DIAG_PRM_REQ = 0x0100,
	DP_DIAG_STATIC = 0x0200,
	DP_DIAG_FREEZE_MODE = 0x1000,
	DP_DIAG_SYNC_MODE = 0x2000,
	DP_DIAG_DEACTIVATED = 0x8000,
	DP_DIAG_OVERFLOW = 0x800000,
};

struct dp_diag_header {
	uint32_t flags;
	uint8_t master;
	uint16_t ident;
};

/* Returns false if there are fewer than six bytes. */
bool dp_diag_parse_header(const uint8_t *bytes, size_t count, struct dp_diag_header *header);

/* Whether `master` owns it. One that asks for parameters is free, whatever it still shows. */
static inline bool dp_diag_is_owned(const struct dp_diag_header *header)
{
	return header->master != DP_DIAG_NO_MASTER && !(header->flags & DP_DIAG_PRM_REQ);
}

enum dp_diag_block_kind {
	DP_DIAG_DEVICE,
	DP_DIAG_IDENTIFIER,
	DP_DIAG_CHANNEL,
	DP_DIAG_REVISION,
};

struct dp_diag_block {
	enum dp_diag_block_kind kind;
	enum {
		DP_DIAG_WHOLE,
		DP_DIAG_TRUNCATED,
		DP_DIAG_ZERO_LENGTH, /* nothing after it can be trusted; padding looks like this */
	} condition;
	size_t offset; /* of its header byte in the diagnosis */
	size_t declared_size;
	uint8_t number;	     /* bits 5..0 of the header: a channel's identifier, or the revision */
	const uint8_t *data; /* after the header byte */
	size_t length;
};

/* Start with *offset = DP_DIAG_HEADER_SIZE. Returns false after the last block. */
bool dp_diag_next_block(const uint8_t *bytes, size_t count, size_t *offset,
			struct dp_diag_block *block);

struct dp_diag_channel {
	uint8_t identifier, channel;
	uint8_t direction; /* 1 input, 2 output, 3 both */
	uint8_t size;	   /* 1 bit, 2 two bits, 3 four bits, 4 byte, 5 word, 6 two words */
	uint8_t error;
};

/* Of a whole channel block. */
struct dp_diag_channel dp_diag_channel(const struct dp_diag_block *block);

enum dp_dpv1_block_type {
	DP_ALARM_DIAGNOSTIC = 1,
	DP_ALARM_PROCESS = 2,
	DP_ALARM_PULL = 3,
	DP_ALARM_PLUG = 4,
	DP_ALARM_STATUS = 5,
	DP_ALARM_UPDATE = 6,
	DP_ALARM_MANUFACTURER_FIRST = 32,
	DP_ALARM_MANUFACTURER_LAST = 126,
	DP_STATUS_BIT = 0x80,
	DP_STATUS_MESSAGE = 0x81,
	DP_STATUS_MODULE = 0x82,
	DP_STATUS_DXB_LINK = 0x83,
	DP_STATUS_PRM_CMD_ACK = 0x9e,
	DP_STATUS_REDUNDANCY = 0x9f,
};

enum dp_dpv1_specifier {
	DP_SPECIFIER_CHANGE = 0x03, /* 1 appears, 2 is gone, 3 is gone but others remain */
};
