/*
 * The bus thread's own copy of the outputs. It is brought up to date as a cycle begins,
 * and it enforces claims' deadlines, so a busy control thread cannot keep a machine moving.
 */
#pragma once

#include "daemon/process_image.h"

/* What the bus thread knows of one address. */
struct bus_slave_setup {
	uint32_t id; /* 0 if there is no slave */
	uint8_t input_bytes;
	uint64_t input_lifetime_ns;
	struct dp_bytes safe_outputs;
};

/* A client's memory as the source of a slave's outputs. */
struct bus_claim {
	const struct image_outputs *memory; /* NULL ends the claim */
	uint32_t id;
	uint64_t deadline_ns;
	/* How the outputs start; at the end, the post of the socket's that made them safe. */
	struct image_record first;
	uint32_t posts;
};

struct bus_outputs {
	struct process_image *image;
	uint32_t sequence; /* of the socket's outputs, as last taken */
	uint64_t now_ns;
	size_t claim_count;
	struct bus_output {
		struct bus_slave_setup setup;
		uint32_t posts; /* the mailbox's count, as last taken */
		struct image_record posted, staged;
		uint32_t staged_posts;
		struct bus_claim claim; /* `first` then follows the client's writes */
		bool lapsed;
	} slaves[FDL_ADDRESS_COUNT];
};

/* A slave with a new id starts at its safe values and without a claim. */
void bus_outputs_set_up(struct bus_outputs *outputs, uint8_t address,
			const struct bus_slave_setup *setup);
void bus_outputs_claim(struct bus_outputs *outputs, uint8_t address, const struct bus_claim *claim);

void bus_outputs_latch(struct bus_outputs *outputs, uint64_t now_ns);
const uint8_t *bus_outputs_get(const struct bus_outputs *outputs, uint8_t address);
