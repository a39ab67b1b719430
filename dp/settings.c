#include "dp/settings.h"

#include <assert.h>
#include <string.h>

const char *const dp_mode_names[DP_MODE_COUNT] = { "offline", "stop", "clear", "operate" };

enum dp_mode dp_mode_by_name(const char *name)
{
	enum dp_mode mode = 0;

	while (mode < DP_MODE_COUNT && strcasecmp(dp_mode_names[mode], name) != 0)
		mode++;
	return mode;
}

void dp_bytes_set(struct dp_bytes *to, const uint8_t *bytes, size_t length)
{
	to->length = 0;
	dp_bytes_append(to, bytes, length);
}

void dp_bytes_append(struct dp_bytes *to, const uint8_t *bytes, size_t length)
{
	assert(to->length + length <= DP_DATA_MAX);
	if (length)
		memcpy(to->bytes + to->length, bytes, length);
	to->length += length;
}

bool dp_bytes_equal(const struct dp_bytes *a, const struct dp_bytes *b)
{
	return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

struct timing_exchange dp_exchange_size(const struct dp_slave_settings *slave)
{
	unsigned int inputs = slave->data_bytes[DP_INPUT];

	/* A slave without inputs answers with the one-byte short acknowledgement. */
	return (struct timing_exchange){ fdl_frame_size(slave->data_bytes[DP_OUTPUT]),
					 inputs ? fdl_frame_size(inputs) : 1,
					 slave->has_subscribers };
}
