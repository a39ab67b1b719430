/* What the files of the loader share. Nothing outside config/ includes this. */
#pragma once

#include "config/plan.h"
#include "config/values.h"

/* A slave while it is being loaded. */
struct draft {
	struct plan_slave *slave;
	struct place at;
	struct value values[SLAVE_KEY_COUNT];
	bool complete; /* its bytes are known */
};

struct loader {
	struct plan *plan;
	struct messages *messages;
	struct value_reader reader; /* its arena ends with the loading */
	bool legacy_text;
	struct place bus_at;
	struct value bus[BUS_KEY_COUNT], timing[TIMING_KEY_COUNT];
	const struct baud_rate *rate; /* NULL after an error */
	const char **folders;
	size_t folder_count;
	struct draft *drafts; /* one for each of the plan's slaves */
};

/* The place of a slave's key, or of the slave where the key is absent. */
static inline struct place draft_place(const struct draft *draft, unsigned int key)
{
	return draft->values[key].node ? draft->values[key].node->at : draft->at;
}

/* load_gsd.c: finds and reads a file, each only once. NULL after an error. */
void loader_find_folders(struct loader *loader);
const struct gsd *loader_gsd(struct loader *loader, const struct node *name);
/* Reports if the device lacks the bus's baud rate. */
void loader_check_rate(struct loader *loader, const struct gsd *gsd, const char *who,
		       struct place at);

/* load_slave.c */
void loader_read_slave(struct loader *loader, struct draft *draft, const struct node *node);
/* The station's value of a keyword that the plan relies on; 0 without a GSD. */
int64_t draft_gsd_number(const struct loader *loader, const struct draft *draft,
			 enum gsd_keyword keyword);
/* Whether the station or any module in its slots sets a flag. */
bool draft_has_flag(const struct loader *loader, const struct draft *draft,
		    enum gsd_keyword keyword);
/* The same, but reports that the YAML's `key` needs it. Without a GSD, the user knows best. */
bool draft_supports(struct loader *loader, const struct draft *draft, struct place at,
		    unsigned int key, enum gsd_keyword keyword);

/* load_dpv1.c */
bool draft_offers_dpv1(const struct loader *loader, const struct draft *draft);
bool draft_uses_dpv1(const struct draft *draft);
void loader_set_up_dpv1(struct loader *loader, struct draft *draft);

/* load_requirements.c */
void loader_check_requirements(struct loader *loader, const struct draft *draft);

/* load_links.c: once all slaves are read. */
void loader_read_links(struct loader *loader, struct draft *draft);

/* load_isochronous.c: once the timing is known. */
void loader_set_up_isochronous(struct loader *loader, struct draft *draft);

/* load_blocks.c. A block that the parameters hold already is not added again. */
void loader_add_block(struct loader *loader, struct draft *draft, unsigned int key,
		      enum plan_telegram telegram, enum dp_block_type type,
		      const struct dp_bytes *body);
void loader_append_parameters(struct loader *loader, struct draft *draft,
			      enum plan_telegram telegram, struct dp_bytes *to);

/* load_set_prm.c: the DP-V1 status bytes come before the timing, and the header after it. */
void loader_set_status_bytes(struct loader *loader, struct draft *draft);
void loader_build_set_prm(struct loader *loader, struct draft *draft, uint64_t default_watchdog_ns);

/* load_tags.c */
void loader_read_tags(struct loader *loader, struct draft *draft);

/* load_timing.c: returns the default watchdog time. */
uint64_t loader_compute_timing(struct loader *loader);

/* load_watchdog.c: the check comes once all are set. */
void loader_set_watchdog(struct loader *loader, struct draft *draft, uint64_t default_ns);
void loader_check_watchdogs(struct loader *loader, uint64_t default_watchdog_ns);
