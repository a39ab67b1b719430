/* The numbers here are written out on purpose, so that a wrong constant in the master shows. */
#include "tools/sim/slave.h"

#include <string.h>

#include "tools/sim/parameters.h"

enum {
	NOBODY = 0xff,
	DEFAULT_MIN_TSDR_BITS = 11,
};

/* What a service answers. Zeroed, it is the short acknowledgement. */
struct answer {
	enum fdl_reply_function function;
	struct dp_bytes data;
};

const char *sim_state_name(enum sim_state state)
{
	static const char *const names[] = { "off", "wait-prm", "wait-cfg", "data-exchange" };

	return names[state];
}

static size_t data_bytes(const struct sim_slave *slave, enum dp_direction direction)
{
	return slave->model->settings->data_bytes[direction];
}

static void set_state(struct sim_slave *slave, enum sim_state state, const char *why)
{
	bool changed = state != slave->state;

	slave->state = state;
	if ((changed || why) && slave->observer.changed)
		slave->observer.changed(slave->observer.context, slave, why);
}

static void make_safe(struct sim_slave *slave)
{
	memset(slave->received, 0, sizeof(slave->received));
	memset(slave->outputs, 0, sizeof(slave->outputs));
}

void sim_slave_leave(struct sim_slave *slave, const char *why)
{
	if (slave->state == SIM_OFF)
		return;
	make_safe(slave);
	slave->master = NOBODY;
	slave->watchdog_ns = 0;
	slave->channel = (struct sim_channel){ 0 };
	slave->clear = slave->sync_mode = slave->freeze_mode = false;
	set_state(slave, SIM_WAIT_PRM, why);
}

void sim_slave_power(struct sim_slave *slave, bool on)
{
	if (on == (slave->state != SIM_OFF))
		return;
	*slave = (struct sim_slave){
		slave->model,
		slave->address,
		slave->observer,
		slave->device,
		slave->state,
		NOBODY,
		.min_tsdr_bits = DEFAULT_MIN_TSDR_BITS,
		.last_requester = -1,
		.counts = slave->counts,
	};
	set_state(slave, on ? SIM_WAIT_PRM : SIM_OFF, NULL);
}

void sim_slave_init(struct sim_slave *slave, const struct plan_slave *model,
		    struct sim_observer observer)
{
	*slave = (struct sim_slave){
		.model = model,
		.address = model->settings->address,
		.device = { model->ident, model->settings->chk_cfg, .foreign_master = -1,
			    .diag_update_delay = model->settings->diag_update_delay },
	};
	sim_identify(model, slave->device.im);
	sim_slave_power(slave, true);
	slave->observer = observer;
}

uint64_t sim_slave_tick(struct sim_slave *slave, uint64_t now_ns)
{
	if (!slave->watchdog_ns)
		return TIME_NEVER;
	if (now_ns < slave->heard_ns + slave->watchdog_ns)
		return slave->heard_ns + slave->watchdog_ns;
	slave->counts.watchdog_trips++;
	sim_slave_leave(slave, "the watchdog expired; the outputs are safe");
	return TIME_NEVER;
}

void sim_slave_inputs(const struct sim_slave *slave, uint64_t now_ns, uint8_t inputs[DP_DATA_MAX])
{
	size_t length = data_bytes(slave, DP_INPUT);
	uint64_t tenths = now_ns / (100 * NS_PER_MS);

	memcpy(inputs, slave->device.fixed_inputs ? slave->device.inputs.bytes : slave->outputs,
	       length);
	if (slave->device.fixed_inputs || data_bytes(slave, DP_OUTPUT))
		return;
	for (size_t i = min_u64(length, 2); i--; tenths >>= 8)
		inputs[i] = tenths;
}

static bool is_held_by_another(const struct sim_slave *slave, uint8_t requester)
{
	return slave->device.foreign_master >= 0 ||
	       (slave->master != NOBODY && slave->master != requester);
}

static void slave_diag(struct sim_slave *slave, const struct fdl_frame *request,
		       struct answer *answer)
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
	bytes[3] = foreign ? device->foreign_master : outdated ? NOBODY : slave->master;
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
		slave->min_tsdr_bits = max_u64(prm.bytes[3], DEFAULT_MIN_TSDR_BITS);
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
	set_state(slave, SIM_WAIT_CFG, NULL);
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
	set_state(slave, SIM_DATA_EXCHANGE, NULL);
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

void sim_slave_overhear(struct sim_slave *slave, const struct fdl_frame *reply)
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
			  struct answer *answer)
{
	size_t length = data_bytes(slave, DP_OUTPUT);

	answer->function = FDL_RS;
	if (slave->state != SIM_DATA_EXCHANGE || request->source != slave->master)
		return;
	if (request->length != length &&
	    (request->length || !sim_is_fail_safe(slave->model, &slave->prm))) {
		sim_slave_leave(slave, "the outputs have the wrong length");
		return;
	}

	/* A chip has its reply ready before the request arrives. */
	answer->data.length = data_bytes(slave, DP_INPUT);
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
		make_safe(slave);
	} else {
		memcpy(slave->received, request->data, length);
		apply_links(slave);
	}
	if (!slave->sync_mode)
		memcpy(slave->outputs, slave->received, length);
	slave->counts.exchanges++;
}

static void global_control(struct sim_slave *slave, const struct fdl_frame *request,
			   uint64_t now_ns)
{
	if (request->dsap != 58 || request->length != 2 || request->source != slave->master)
		return;

	uint8_t command = request->data[0], groups = request->data[1];

	if (groups && !(groups & slave->prm.bytes[6]))
		return;
	slave->counts.clocks += groups == 0x80 && slave->blocks.isochronous;
	slave->clear = command & 0x02;
	if (slave->clear)
		make_safe(slave);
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
			struct answer *answer)
{
	const uint8_t *data = request->data;

	if (slave->state != SIM_WAIT_PRM || slave->device.foreign_master >= 0 ||
	    !sim_declares(slave->model, GSD_SET_SLAVE_ADD_SUPP))
		answer->function = FDL_RS;
	else if (request->length >= 4 && data[0] <= 125 && !slave->device.address_fixed &&
		 (data[1] << 8 | data[2]) == slave->device.ident) {
		slave->address = data[0];
		slave->device.address_fixed = data[3];
		set_state(slave, SIM_WAIT_PRM, "its address has been changed");
	}
}

static void read_back(struct sim_slave *slave, enum dp_direction direction, uint64_t now_ns,
		      struct answer *answer)
{
	answer->function = FDL_RS;
	if (slave->state != SIM_DATA_EXCHANGE && slave->device.foreign_master < 0)
		return;
	dp_bytes_set(&answer->data, slave->outputs, data_bytes(slave, direction));
	if (direction == DP_INPUT)
		sim_slave_inputs(slave, now_ns, answer->data.bytes);
	answer->function = answer->data.length ? FDL_DL : FDL_OK;
}

static void serve(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns,
		  struct answer *answer)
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
		*answer = (struct answer){ FDL_DL, slave->device.cfg };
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

static size_t encode_answer(const struct fdl_frame *request, const struct answer *answer,
			    bool acknowledge, uint8_t reply[FDL_FRAME_MAX])
{
	bool has_data = answer->data.length;
	struct fdl_frame frame = {
		.format = acknowledge && answer->function == FDL_OK ? FDL_SC : 0,
		.destination = has_data && (request->control & 0x0f) == 7 ? 127 : request->source,
		.source = request->destination,
		.control = answer->function,
		.dsap = has_data ? request->ssap : FDL_SAP_NONE,
		.ssap = has_data ? request->dsap : FDL_SAP_NONE,
		.data = answer->data.bytes,
		.length = answer->data.length,
	};

	return fdl_frame_encode(&frame, reply);
}

/* An unchanged frame count bit means that the reply was lost, so the request must be the same. */
static bool is_repeat(struct sim_slave *slave, const struct fdl_frame *request)
{
	bool fcb = request->control & 0x20, fcv = request->control & 0x10;
	bool repeat = fcv && request->source == slave->last_requester && fcb == slave->last_fcb;
	uint8_t bytes[FDL_FRAME_MAX];
	size_t size = fdl_frame_encode(request, bytes);

	if (repeat ? size != slave->last_request_size ||
			     memcmp(bytes, slave->last_request, size) != 0
		   : !fcv && !fcb)
		slave->counts.violations++;
	memcpy(slave->last_request, bytes, size);
	slave->last_request_size = size;
	slave->last_requester = request->source;
	slave->last_fcb = fcb;
	return repeat;
}

size_t sim_slave_receive(struct sim_slave *slave, const struct fdl_frame *request, uint64_t now_ns,
			 uint8_t reply[FDL_FRAME_MAX])
{
	unsigned int function = request->control & 0x0f;
	struct answer answer;

	answer.function = FDL_OK;
	answer.data.length = 0;
	sim_slave_tick(slave, now_ns);
	if (slave->state == SIM_OFF)
		return 0;
	if (function == 4 || function == 6)
		global_control(slave, request, now_ns);
	if (function == 4 || function == 6 || request->destination != slave->address)
		return 0;
	if (request->source == slave->master)
		slave->heard_ns = now_ns;
	if (function != 12 && function != 13 &&
	    (function != 7 || !slave->model->has_dpv1_status || !(slave->prm.bytes[7] & 0x20))) {
		answer.function = function == 9 ? FDL_OK : FDL_RS;
		return encode_answer(request, &answer, false, reply);
	}
	if (!is_repeat(slave, request)) {
		serve(slave, request, now_ns, &answer);
		slave->last_reply_size = encode_answer(request, &answer, true, slave->last_reply);
	}
	memcpy(reply, slave->last_reply, slave->last_reply_size);
	return slave->last_reply_size;
}
