#include "dp/transmit.h"

#include "base/clock.h"

int dp_transmit(struct dp_master *master, int fd, uint64_t *deadline_ns)
{
	uint64_t now_ns = clock_now_ns();
	const uint8_t *bytes;
	int error = 0;

	for (size_t size; !error && (size = dp_master_poll(master, now_ns, &bytes, deadline_ns));) {
		error = serial_write(fd, bytes, size);
		now_ns = clock_now_ns();
		fdl_station_sent(dp_master_station(master), now_ns);
	}
	return error;
}
