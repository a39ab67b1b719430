/* The five FDL frame formats, to bytes and back. */
#pragma once

#include "base/util.h"

enum {
	FDL_FRAME_MAX = 255,
	FDL_DATA_UNIT_MAX = 246, /* SAP bytes included */
	FDL_CHARACTER_BITS = 11,
	FDL_SD1_SIZE = 6,
	FDL_TOKEN_SIZE = 3,
	FDL_ADDRESS_COUNT = 127,
	FDL_BROADCAST = 127,
	/* No SAP byte is sent, which means the default SAP. */
	FDL_SAP_NONE = 0xff,
};

/* Each is its start delimiter. */
enum fdl_format {
	FDL_SD1 = 0x10, /* no data */
	FDL_SD2 = 0x68, /* variable length */
	FDL_SD3 = 0xa2, /* a data unit of 8 bytes */
	FDL_SD4 = 0xdc, /* token */
	FDL_SC = 0xe5,	/* short acknowledgement */
};

enum fdl_control {
	FDL_FC_REQUEST = 0x40,
	FDL_FC_FCB = 0x20,
	FDL_FC_FCV = 0x10,
	FDL_FC_STATION_TYPE = 0x30, /* in a reply */
	FDL_FC_FUNCTION = 0x0f,
};

enum fdl_request_function {
	FDL_SDN_LOW = 0x4,
	FDL_SDN_HIGH = 0x6,
	FDL_MSRD = 0x7, /* an SRD that is answered to all */
	FDL_REQUEST_STATUS = 0x9,
	FDL_SRD_HIGH = 0xd,
};

enum fdl_reply_function {
	FDL_OK = 0x0,
	FDL_UE = 0x1,  /* user error */
	FDL_RR = 0x2,  /* no resource */
	FDL_RS = 0x3,  /* service not active */
	FDL_DL = 0x8,  /* data, low priority */
	FDL_NR = 0x9,  /* no data */
	FDL_DH = 0xa,  /* data, high priority */
	FDL_RDL = 0xc, /* data, but the request's was not stored */
	FDL_RDH = 0xd,
};

enum fdl_station_type {
	FDL_STATION_SLAVE = 0x00,
	FDL_STATION_NOT_READY = 0x10,
	FDL_STATION_READY = 0x20,
	FDL_STATION_IN_RING = 0x30,
};

/* A token has only its addresses, and a short acknowledgement only its format. */
struct fdl_frame {
	enum fdl_format format;
	uint8_t destination, source;
	uint8_t control;
	uint8_t dsap, ssap;
	const uint8_t *data; /* after the SAP bytes */
	size_t length;
};

/*
 * Returns the frame's size. A format of 0 chooses SD1 or SD2 by the data unit, as
 * PLCs do. The data unit must fit the format.
 */
size_t fdl_frame_encode(const struct fdl_frame *frame, uint8_t bytes[FDL_FRAME_MAX]);

/* The size of such a frame of format 0. */
size_t fdl_frame_size(size_t data_unit_length);

enum fdl_parse_status {
	FDL_PARSED,
	FDL_PARSE_INCOMPLETE,
	FDL_PARSE_NO_DELIMITER,
	FDL_PARSE_MALFORMED,
	FDL_PARSE_BAD_CHECKSUM,
};

/*
 * Looks for a frame at the very start of `count` > 0 bytes. *size is the frame's
 * size as far as it is known: if incomplete, ask again when that many are there.
 * frame->data points into `bytes`.
 */
enum fdl_parse_status fdl_frame_parse(const uint8_t *bytes, size_t count, struct fdl_frame *frame,
				      size_t *size);

static inline bool fdl_frame_has_control(const struct fdl_frame *frame)
{
	return frame->format != FDL_SD4 && frame->format != FDL_SC;
}

static inline bool fdl_frame_is_request(const struct fdl_frame *frame)
{
	return fdl_frame_has_control(frame) && (frame->control & FDL_FC_REQUEST);
}

static inline unsigned int fdl_frame_function(const struct fdl_frame *frame)
{
	return frame->control & FDL_FC_FUNCTION;
}

/* A request or a token, as opposed to a reply. */
static inline bool fdl_frame_is_from_master(const struct fdl_frame *frame)
{
	return frame->format == FDL_SD4 || fdl_frame_is_request(frame);
}

/* Whether a request with this function gets no reply. */
static inline bool fdl_function_is_sdn(unsigned int function)
{
	return function == FDL_SDN_LOW || function == FDL_SDN_HIGH;
}
