/* The masks here are written out on purpose, so that a wrong constant in the master shows. */
#include "tools/sim/parameters.h"

#include <string.h>

enum {
	HEADER = 7
};

bool sim_declares(const struct plan_slave *model, enum gsd_keyword keyword)
{
	return !model->gsd || gsd_number(&model->gsd->station, keyword);
}

bool sim_supports_modes(const struct plan_slave *model, const struct dp_bytes *prm)
{
	return !(prm->bytes[0] & 0x07) &&
	       (!(prm->bytes[0] & 0x20) || sim_declares(model, GSD_SYNC_MODE_SUPP)) &&
	       (!(prm->bytes[0] & 0x10) || sim_declares(model, GSD_FREEZE_MODE_SUPP));
}

static bool has_time_base_bit(const struct plan_slave *model)
{
	return model->has_dpv1_status || model->watchdog.base_ms == 1 ||
	       (model->gsd && sim_declares(model, GSD_WD_BASE_1MS_SUPP));
}

/* Which bits of the planned bytes a master may send differently. */
static void find_free_bits(const struct plan_slave *model, uint8_t free_bits[DP_DATA_MAX])
{
	memset(free_bits, 0, DP_DATA_MAX);
	FOR_EACH(field, model->layout.fields, model->raw_user_prm ? 0 : model->layout.field_count)
		if (field->kind != GSD_PRM_EXTENDED)
			gsd_parameter_put(field->entry->parameter, free_bits + field->offset, -1);
	if (has_time_base_bit(model))
		free_bits[0] |= 0x04;
	if (model->has_dpv1_status) {
		free_bits[0] |= 0xe0;
		free_bits[1] |= 0xfd;
		free_bits[2] |= 0x1f;
	}
}

static bool accepts_range(const struct plan_slave *model, const uint8_t *user, size_t start,
			  size_t end)
{
	const uint8_t *planned = model->user_prm.bytes;
	uint8_t free_bits[DP_DATA_MAX];

	find_free_bits(model, free_bits);
	for (size_t i = start; i < end; i++)
		if ((user[i] ^ planned[i]) & ~free_bits[i])
			return false;
	FOR_EACH(field, model->layout.fields, model->raw_user_prm ? 0 : model->layout.field_count) {
		const struct gsd_parameter *parameter = field->entry->parameter;

		if (field->kind == GSD_PRM_EXTENDED || field->offset < start ||
		    field->offset >= end || (model->has_dpv1_status && field->offset < 3))
			continue;

		int64_t value = gsd_parameter_get(parameter, user + field->offset);

		if (value != gsd_parameter_get(parameter, planned + field->offset) &&
		    !gsd_ranges_hold(&parameter->allowed, value))
			return false;
	}
	return true;
}

static size_t station_length(const struct plan_slave *model)
{
	return model->raw_user_prm ? model->user_prm.length : model->gsd->prm[GSD_PRM_USER].length;
}

static bool accepts_status(const struct plan_slave *model, const uint8_t *status)
{
	if (!model->has_dpv1_status || !model->gsd)
		return true;
	if (gsd_number(&model->gsd->station, GSD_FAIL_SAFE_REQUIRED) && !(status[0] & 0x40))
		return false;
	if (gsd_number(&model->gsd->station, GSD_PRM_BLOCK_STRUCTURE_REQ) && !(status[2] & 0x08))
		return false;
	return !(status[0] & ~model->user_prm.bytes[0] & 0x20) ||
	       sim_declares(model, GSD_PUBLISHER_SUPP);
}

/* The user parameters without the blocks that a master adds, which blocks.c judges. */
static bool accepts_part(const struct plan_slave *model, const struct dp_bytes *prm, size_t start,
			 size_t end)
{
	const struct plan_addition *added = &model->added[PLAN_SET_PRM];
	uint8_t user[DP_DATA_MAX] = { 0 };

	for (size_t i = 0; i < end; i++) {
		size_t at = HEADER + i + (i >= added->offset ? added->length : 0);

		if (at >= prm->length)
			return false;
		user[i] = prm->bytes[at];
	}
	return accepts_range(model, user, start, end);
}

bool sim_accepts_station_prm(const struct plan_slave *model, const struct dp_bytes *prm)
{
	if (prm->bytes[0] & 0x08 && (!prm->bytes[1] || !prm->bytes[2]))
		return false;
	return accepts_part(model, prm, 0, station_length(model)) &&
	       accepts_status(model, prm->bytes + HEADER);
}

bool sim_accepts_module_prm(const struct plan_slave *model, const struct dp_bytes *prm)
{
	return prm->length == model->settings->set_prm.length &&
	       accepts_part(model, prm, station_length(model), model->user_prm.length);
}

uint64_t sim_watchdog_ns(const struct plan_slave *model, const struct dp_bytes *prm)
{
	bool fine = has_time_base_bit(model) && prm->length > HEADER && prm->bytes[HEADER] & 0x04;

	if (!(prm->bytes[0] & 0x08))
		return 0;
	return NS_PER_MS * (fine ? 1 : 10) * prm->bytes[1] * prm->bytes[2];
}

bool sim_is_fail_safe(const struct plan_slave *model, const struct dp_bytes *prm)
{
	if (model->has_dpv1_status)
		return prm->bytes[HEADER] & 0x40;
	return model->gsd &&
	       (sim_declares(model, GSD_FAIL_SAFE) || sim_declares(model, GSD_FAIL_SAFE_REQUIRED));
}
