/* The simulated device's judgement of the parameters that it is sent. */
#pragma once

#include "config/plan.h"

/* Whether its GSD sets a flag. A device without a GSD can do everything. */
bool sim_declares(const struct plan_slave *model, enum gsd_keyword keyword);

/* These take a whole Set_Prm of at least seven bytes. */

bool sim_supports_modes(const struct plan_slave *model, const struct dp_bytes *prm);
/* A modular station can judge only its own bytes until it has seen the configuration. */
bool sim_accepts_station_prm(const struct plan_slave *model, const struct dp_bytes *prm);
bool sim_accepts_module_prm(const struct plan_slave *model, const struct dp_bytes *prm);

uint64_t sim_watchdog_ns(const struct plan_slave *model, const struct dp_bytes *prm);
/* Whether Data_Exchange may come without outputs. */
bool sim_is_fail_safe(const struct plan_slave *model, const struct dp_bytes *prm);
