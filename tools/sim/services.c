/* The numbers here are written out on purpose, so that a wrong constant in the master shows. */
#include "tools/sim/services.h"

#include <string.h>

#include "tools/sim/parameters.h"

static bool is_held_by_another(const struct sim_slave *slave, uint8_t requester)
{
	return slave->device.foreign_master >= 0 ||
	       (slave->master != SIM_NOBODY && slave->master != requester);
}

static void slave_diag(struct sim_slave *slave, const struct fdl_frame *request,
		       struct sim_answer *answer)
{
	const struct sim_device *device = &slave->device;
	bool outdated = slave->outdated_diagnoses > 0, foreign = device->foreign_master >= 0;
	enum sim_state shown = foreign ? SIM_DATA_EXCHANGE : outdated ? SIM_WAIT_PRM : slave->state;
	uint8_t *bytes = answer->data.bytes;

	bytes[0] = (shown != SIM_DATA_EXCHANGE ? 0x02 : 0) | (device->diagnosis.length ? 0x08 : 0);
	if (!outdated)
		bytes[0] |= (slave->cfg_fault ? 0x04 : 0) | (slave->not_supported ? 0x10 : 0) |
			    (slave->prm_fault ? 0x40 : 0);
	bytes[1] = 0x04 | (shown == SIM_WAIT_PRM ? 0x01 : 0) |
		   (device->static_diagnosis ? 0x02 : 0) | (slave->watchdog_ns ? 0x08 : 0) |
		   (slave->freeze_mode ? 0x10 : 0) | (slave->sync_mode ? 0x20 : 0);
	bytes[2] = 0;
	bytes[3] = foreign ? device->foreign_master : outdated ? SIM_NOBODY : slave->master;
	bytes[4] = device->ident >> 8;
	bytes[5] = device->ident;
	memcpy(bytes + 6, device->diagnosis.bytes, device->diagnosis.length);
	answer->data.length = 6 + device->diagnosis.length;
	answer->function = FDL_DL;
	slave->outdated_diagnoses -= outdated;
	if (request->source != slave->master)
		return;
	sim_alarm_fetch(slave, &answer->data);
	slave->diagnosis_changed = false;
}

static const char *judge_prm(struct sim_slave *slave, const struct dp_bytes *prm)
{
	slave->prm_fault = true;
	if (prm->length < 7)
		return "Set_Prm is too short";
	if ((prm->bytes[4] << 8 | prm->bytes[5]) != slave->device.ident)
		return "wrong ident number";
	if (slave->device.refuses_prm || !sim_accepts_station_prm(slave->model, prm))
		return "the parameters are refused";
	slave->prm_fault = false;
	slave->not_supported = !sim_supports_modes(slave->model, prm);
	return slave->not_supported ? "a requested mode is not supported" : NULL;
}

static void set_prm(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns)
{
	uint8_t locking = request->length >= 7 ? request->data[0] & 0xc0 : 0x80;
	struct dp_bytes prm = { 0 };

	if (is_held_by_another(slave, request->source))
		return;
	if (locking & 0x40) {
		sim_slave_leave(slave, "released by its master");
		return;
	}
	dp_bytes_set(&prm, request->data, request->length);
	if (prm.bytes[3])
		slave->min_tsdr_bits = max_u64(prm.bytes[3], SIM_MIN_TSDR_BITS);
	if (!locking)
		return;
	slave->cfg_fault = slave->not_supported = false;
	slave->outdated_diagnoses = slave->device.diag_update_delay;

	const char *refusal = judge_prm(slave, &prm);

	if (refusal) {
		sim_slave_leave(slave, refusal);
		return;
	}
	slave->prm = prm;
	slave->ext_prm.length = 0;
	slave->channel = (struct sim_channel){ 0 };
	slave->master = request->source;
	slave->watchdog_ns = sim_watchdog_ns(slave->model, &prm);
	slave->heard_ns = now_ns;
	slave->sync_mode = slave->freeze_mode = false;
	sim_slave_set_state(slave, SIM_WAIT_CFG, NULL);
}

static const char *judge_all_prm(struct sim_slave *slave)
{
	const struct plan_slave *model = slave->model;
	const struct dp_bytes *prm = &slave->prm;
	uint8_t status_3 = model->has_dpv1_status ? prm->bytes[9] : 0;
	const char *refusal = NULL;

	slave->blocks = (struct sim_blocks){ 0 };
	slave->overheard = (struct dp_bytes){ 0 };
	if (!sim_accepts_module_prm(model, prm))
		return "the modules' parameters are refused";
	if (!dp_bytes_equal(&slave->ext_prm, &model->settings->ext_prm))
		return "the extended parameters are refused";
	if (status_3 & 0x08)
		refusal = sim_blocks_read(model, prm->bytes + 10, prm->length - 10, &slave->blocks);
	if (!refusal)
		refusal = sim_blocks_read(model, slave->ext_prm.bytes, slave->ext_prm.length,
					  &slave->blocks);
	if (!refusal && status_3 & 0x10 && !(slave->blocks.isochronous && prm->bytes[6] & 0x80))
		return "isochronous mode needs its block, and group 8";
	return refusal;
}

static void chk_cfg(struct sim_slave *slave, const struct fdl_frame *request)
{
	const struct dp_bytes *own = &slave->device.cfg;

	if (request->source != slave->master)
		return;
	slave->cfg_fault = request->length != own->length ||
			   memcmp(request->data, own->bytes, own->length) != 0;

	const char *refusal = slave->cfg_fault ? "the configuration is refused"
					       : judge_all_prm(slave);

	slave->prm_fault = refusal && !slave->cfg_fault;
	if (refusal) {
		sim_slave_leave(slave, refusal);
		return;
	}
	slave->counts.start_ups++;
	sim_slave_set_state(slave, SIM_DATA_EXCHANGE, NULL);
}

static void apply_links(struct sim_slave *slave)
{
	size_t at = 0;

	FOR_EACH(link, slave->blocks.links, slave->blocks.link_count) {
		if (link->output >= 0 && at + link->length <= DP_DATA_MAX)
			memcpy(slave->received + link->output, slave->overheard.bytes + at,
			       link->length);
		at += link->length;
	}
}

void sim_overhear(struct sim_slave *slave, const struct fdl_frame *reply)
{
	size_t at = 0;

	FOR_EACH(link, slave->blocks.links,
		 slave->state == SIM_DATA_EXCHANGE ? slave->blocks.link_count : 0) {
		if (at + link->length > DP_DATA_MAX)
			return;
		if (link->publisher == reply->source && link->publisher_length == reply->length)
			memcpy(slave->overheard.bytes + at, reply->data + link->offset,
			       link->length);
		slave->overheard.length = at += link->length;
	}
}

static void data_exchange(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns,
			  struct sim_answer *answer)
{
	size_t length = sim_data_bytes(slave, DP_OUTPUT);

	answer->function = FDL_RS;
	if (slave->state != SIM_DATA_EXCHANGE || request->source != slave->master)
		return;
	if (request->length != length &&
	    (request->length || !sim_is_fail_safe(slave->model, &slave->prm))) {
		sim_slave_leave(slave, "the outputs have the wrong length");
		return;
	}

	/* A chip has its reply ready before the request arrives. */
	answer->data.length = sim_data_bytes(slave, DP_INPUT);
	if (slave->freeze_mode)
		memcpy(answer->data.bytes, slave->frozen, answer->data.length);
	else
		sim_slave_inputs(slave, now_ns, answer->data.bytes);
	sim_alarm_advance(slave);
	if (slave->diagnosis_changed || slave->device.static_diagnosis)
		answer->function = FDL_DH;
	else
		answer->function = answer->data.length ? FDL_DL : FDL_OK;

	if (slave->clear || !request->length) {
		sim_slave_make_safe(slave);
	} else {
		memcpy(slave->received, request->data, length);
		apply_links(slave);
	}
	if (!slave->sync_mode)
		memcpy(slave->outputs, slave->received, length);
	slave->counts.exchanges++;
}

void sim_global_control(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns)
{
	if (request->dsap != 58 || request->length != 2 || request->source != slave->master)
		return;

	uint8_t command = request->data[0], groups = request->data[1];

	if (groups && !(groups & slave->prm.bytes[6]))
		return;
	slave->counts.clocks += groups == 0x80 && slave->blocks.isochronous;
	slave->clear = command & 0x02;
	if (slave->clear)
		sim_slave_make_safe(slave);
	if (command & 0x30 && slave->prm.bytes[0] & 0x20) {
		memcpy(slave->outputs, slave->received, sizeof(slave->outputs));
		slave->sync_mode = !(command & 0x10);
	}
	if (command & 0x0c && slave->prm.bytes[0] & 0x10) {
		sim_slave_inputs(slave, now_ns, slave->frozen);
		slave->freeze_mode = !(command & 0x04);
	}
}

static void set_address(struct sim_slave *slave, const struct fdl_frame *request,
			struct sim_answer *answer)
{
	const uint8_t *data = request->data;

	if (slave->state != SIM_WAIT_PRM || slave->device.foreign_master >= 0 ||
	    !sim_declares(slave->model, GSD_SET_SLAVE_ADD_SUPP))
		answer->function = FDL_RS;
	else if (request->length >= 4 && data[0] <= 125 && !slave->device.address_fixed &&
		 (data[1] << 8 | data[2]) == slave->device.ident) {
		slave->address = data[0];
		slave->device.address_fixed = data[3];
		sim_slave_set_state(slave, SIM_WAIT_PRM, "its address has been changed");
	}
}

static void read_back(struct sim_slave *slave, enum dp_direction direction, uint64_t now_ns,
		      struct sim_answer *answer)
{
	answer->function = FDL_RS;
	if (slave->state != SIM_DATA_EXCHANGE && slave->device.foreign_master < 0)
		return;
	dp_bytes_set(&answer->data, slave->outputs, sim_data_bytes(slave, direction));
	if (direction == DP_INPUT)
		sim_slave_inputs(slave, now_ns, answer->data.bytes);
	answer->function = answer->data.length ? FDL_DL : FDL_OK;
}

void sim_serve(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns,
	       struct sim_answer *answer)
{
	if (request->dsap == FDL_SAP_NONE && request->ssap == FDL_SAP_NONE) {
		data_exchange(slave, request, now_ns, answer);
		return;
	}
	if (request->ssap == 51 && (request->dsap == 50 || request->dsap == 51)) {
		bool active = sim_acyclic_serve(slave, request, &answer->data);

		answer->function = !active ? FDL_RS : answer->data.length ? FDL_DL : FDL_OK;
		return;
	}
	switch (request->ssap == 62 && request->length <= DP_DATA_MAX ? request->dsap : 0) {
	case 53:
		if (slave->state == SIM_WAIT_CFG && request->source == slave->master)
			dp_bytes_set(&slave->ext_prm, request->data, request->length);
		break;
	case 55:
		set_address(slave, request, answer);
		break;
	case 56:
	case 57:
		read_back(slave, request->dsap == 56 ? DP_INPUT : DP_OUTPUT, now_ns, answer);
		break;
	case 59:
		*answer = (struct sim_answer){ FDL_DL, slave->device.cfg };
		break;
	case 60:
		slave_diag(slave, request, answer);
		break;
	case 61:
		set_prm(slave, request, now_ns);
		break;
	case 62:
		chk_cfg(slave, request);
		break;
	default:
		answer->function = FDL_RS;
	}
}
