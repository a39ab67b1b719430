/* A plan for programs and for people. */
#pragma once

#include <jansson.h>

#include "config/plan.h"

/* plan_views.c */
/* Where a timing value came from, in words. */
const char *plan_timing_source(const struct plan *plan, enum timing_parameter parameter,
			       struct arena *arena);
/* What a parameter is really sent as, after the master has set its own bits. */
int64_t plan_field_value(const struct plan_slave *slave, const struct gsd_field *field);
/* On the wire, with the reply after min Tsdr. */
uint64_t plan_exchange_ns(const struct plan *plan, const struct plan_slave *slave);

/* plan_json.c */
json_t *plan_to_json(const struct plan *plan);

/* plan_text.c */
void plan_print(const struct plan *plan, struct arena *arena);

/* plan_text_slave.c */
void plan_print_slave(const struct plan_slave *slave, struct arena *arena);
