/* What a simulated slave does with each DP service, once layer 2 has let the request in. */
#pragma once

#include "tools/sim/slave.h"

/* Zeroed, it is the short acknowledgement. */
struct sim_answer {
	enum fdl_reply_function function;
	struct dp_bytes data;
};

void sim_serve(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns,
	       struct sim_answer *answer);
void sim_global_control(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns);
/* Takes another slave's reply to all. */
void sim_overhear(struct sim_slave *slave, const struct fdl_frame *reply);
