#include "fdl/frame.h"

#include <assert.h>
#include <string.h>

enum {
	END_DELIMITER = 0x16,
	ADDRESS_EXTENSION = 0x80,
	SAP_MAX = 63,
	HEAD_SIZE = 3,	  /* DA, SA, FC */
	TRAILER_SIZE = 2, /* FCS, end delimiter */
	SD2_PREFIX_SIZE = 4,
	SD3_DATA_UNIT = 8,
};

static uint8_t checksum(const uint8_t *bytes, size_t count)
{
	uint8_t sum = 0;

	while (count--)
		sum += *bytes++;
	return sum;
}

size_t fdl_frame_size(size_t data_unit_length)
{
	if (!data_unit_length)
		return FDL_SD1_SIZE;
	return SD2_PREFIX_SIZE + HEAD_SIZE + data_unit_length + TRAILER_SIZE;
}

size_t fdl_frame_encode(const struct fdl_frame *frame, uint8_t bytes[FDL_FRAME_MAX])
{
	bool has_dsap = frame->dsap != FDL_SAP_NONE, has_ssap = frame->ssap != FDL_SAP_NONE;
	size_t unit = has_dsap + has_ssap + frame->length;
	enum fdl_format shortest = unit ? FDL_SD2 : FDL_SD1;
	enum fdl_format format = frame->format ? frame->format : shortest;
	uint8_t *end = bytes;

	*end++ = format;
	if (format == FDL_SC)
		return 1;
	if (format == FDL_SD4) {
		*end++ = frame->destination;
		*end = frame->source;
		return FDL_TOKEN_SIZE;
	}
	assert(format == FDL_SD3 ? unit == SD3_DATA_UNIT : format == shortest);
	assert(unit <= FDL_DATA_UNIT_MAX);
	if (format == FDL_SD2) {
		*end++ = HEAD_SIZE + unit;
		*end++ = HEAD_SIZE + unit;
		*end++ = FDL_SD2;
	}

	const uint8_t *head = end;

	*end++ = frame->destination | (has_dsap ? ADDRESS_EXTENSION : 0);
	*end++ = frame->source | (has_ssap ? ADDRESS_EXTENSION : 0);
	*end++ = frame->control;
	if (has_dsap)
		*end++ = frame->dsap;
	if (has_ssap)
		*end++ = frame->ssap;
	if (frame->length)
		end = mempcpy(end, frame->data, frame->length);
	*end++ = checksum(head, HEAD_SIZE + unit);
	*end++ = END_DELIMITER;
	return end - bytes;
}

/* DP uses neither segment addresses nor chained extensions, so those count as malformed. */
static bool take_sap(struct fdl_frame *frame, uint8_t address, uint8_t *sap)
{
	if (!(address & ADDRESS_EXTENSION))
		return true;
	if (!frame->length || frame->data[0] > SAP_MAX)
		return false;
	*sap = *frame->data++;
	frame->length--;
	return true;
}

static enum fdl_parse_status parse_body(const uint8_t *head, size_t size, struct fdl_frame *frame)
{
	size_t covered = size - TRAILER_SIZE;

	if (head[size - 1] != END_DELIMITER)
		return FDL_PARSE_MALFORMED;
	if (head[covered] != checksum(head, covered))
		return FDL_PARSE_BAD_CHECKSUM;
	frame->destination = head[0] & ~ADDRESS_EXTENSION;
	frame->source = head[1] & ~ADDRESS_EXTENSION;
	frame->control = head[2];
	frame->data = head + HEAD_SIZE;
	frame->length = covered - HEAD_SIZE;
	if (frame->source == FDL_BROADCAST || !take_sap(frame, head[0], &frame->dsap) ||
	    !take_sap(frame, head[1], &frame->ssap))
		return FDL_PARSE_MALFORMED;
	return FDL_PARSED;
}

static enum fdl_parse_status parse_token(const uint8_t *bytes, struct fdl_frame *frame)
{
	frame->destination = bytes[1];
	frame->source = bytes[2];
	return bytes[1] < FDL_BROADCAST && bytes[2] < FDL_BROADCAST ? FDL_PARSED
								    : FDL_PARSE_MALFORMED;
}

static bool is_sd2_prefix(const uint8_t *bytes)
{
	return bytes[1] == bytes[2] && bytes[3] == FDL_SD2 && bytes[1] > HEAD_SIZE &&
	       bytes[1] <= HEAD_SIZE + FDL_DATA_UNIT_MAX;
}

enum fdl_parse_status fdl_frame_parse(const uint8_t *bytes, size_t count, struct fdl_frame *frame,
				      size_t *size)
{
	size_t prefix = 1;

	*frame = (struct fdl_frame){ .format = bytes[0],
				     .dsap = FDL_SAP_NONE,
				     .ssap = FDL_SAP_NONE };
	*size = 1;
	switch (bytes[0]) {
	case FDL_SC:
		return FDL_PARSED;
	case FDL_SD4:
		*size = FDL_TOKEN_SIZE;
		return count < *size ? FDL_PARSE_INCOMPLETE : parse_token(bytes, frame);
	case FDL_SD1:
		*size = FDL_SD1_SIZE;
		break;
	case FDL_SD3:
		*size = FDL_SD1_SIZE + SD3_DATA_UNIT;
		break;
	case FDL_SD2:
		*size = prefix = SD2_PREFIX_SIZE;
		if (count < prefix)
			return FDL_PARSE_INCOMPLETE;
		if (!is_sd2_prefix(bytes))
			return FDL_PARSE_MALFORMED;
		*size = prefix + bytes[1] + TRAILER_SIZE;
		break;
	default:
		return FDL_PARSE_NO_DELIMITER;
	}
	if (count < *size)
		return FDL_PARSE_INCOMPLETE;
	return parse_body(bytes + prefix, *size - prefix, frame);
}
