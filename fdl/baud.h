/* The PROFIBUS baud rates, each with the DP profile's bus parameters. */
#pragma once

#include "base/memory.h"

enum {
	BAUD_RATE_COUNT = 10
};

struct baud_rate {
	uint32_t bits_per_s;
	const char *name;     /* "1.5M", "19.2k" */
	const char *gsd_name; /* as in GSD keywords: "1.5M", "19.2" */
	unsigned int tslot_bits, max_tsdr_bits, tqui_bits, tset_bits;
	unsigned int retries;
};

extern const struct baud_rate baud_rates[BAUD_RATE_COUNT];
/* Their names in the order in which to try them: the most usual first. */
extern const char *const baud_rates_by_use[BAUD_RATE_COUNT];

/* Takes "1.5M", "1500000", "1500k", "1.5 Mbit/s" and "1,5M". NULL if it is none of the rates. */
const struct baud_rate *baud_rate_parse(const char *text);

/* "9.6k, 19.2k, ..." */
const char *baud_rates_describe(struct arena *arena);

/* Both round up, so that no pause is ever too short. */
static inline uint64_t baud_bits_to_ns(const struct baud_rate *rate, uint64_t bits)
{
	return divide_up(bits * NS_PER_S, rate->bits_per_s);
}

static inline uint64_t baud_ns_to_bits(const struct baud_rate *rate, uint64_t ns)
{
	return ns / NS_PER_S * rate->bits_per_s +
	       divide_up(ns % NS_PER_S * rate->bits_per_s, NS_PER_S);
}
