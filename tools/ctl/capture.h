/* Telegrams in pcap files of link type 257. What returns an exit status prints its failure. */
#pragma once

#include "fdl/trace.h"
#include "tools/ctl/ctl.h"

/* Here a telegram's time counts from 1970. Returning false ends the stream. */
typedef bool telegram_sink(void *context, const struct fdl_telegram *telegram);

/* Also reads pcapng, as Wireshark saves it. */
int capture_read(struct ctl *ctl, const char *path, telegram_sink *take, void *context);

struct capture;

/* Overwrites no file. "-" is the standard output. */
int capture_create(struct ctl *ctl, const char *path, struct capture **capture);
void capture_write(struct capture *capture, const struct fdl_telegram *telegram);
/* Returns false if not all could be written. */
bool capture_flush(struct capture *capture);
int capture_close(struct ctl *ctl, struct capture *capture);
