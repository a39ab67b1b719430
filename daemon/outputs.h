/* What the socket's clients have written, and who may write. */
#pragma once

#include "daemon/daemon.h"

/* The outputs that the slave gets in OPERATE. */
void outputs_get(struct daemon *daemon, const struct plan_slave *slave, struct dp_bytes *outputs);
/* Between these two, outputs_set() makes changes that go out in the same cycle. */
void outputs_begin(struct daemon *daemon);
void outputs_commit(struct daemon *daemon);
void outputs_set(struct daemon *daemon, const struct plan_slave *slave, const uint8_t *bytes);
void claim_take(struct daemon *daemon, const struct plan_slave *slave, struct claim claim);
/* Makes the outputs safe. Any `why` is logged, and the owner is refused until it claims again. */
void claim_end(struct daemon *daemon, const struct plan_slave *slave, const char *why);
void claims_end_all(struct daemon *daemon, const struct client *owner, const char *why);
/* Ends those that have missed their deadline. */
void claims_review(struct daemon *daemon);
