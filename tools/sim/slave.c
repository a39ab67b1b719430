/* The numbers here are written out on purpose, so that a wrong constant in the master shows. */
#include "tools/sim/slave.h"

#include <string.h>

#include "tools/sim/services.h"

const char *sim_state_name(enum sim_state state)
{
	static const char *const names[] = { "off", "wait-prm", "wait-cfg", "data-exchange" };

	return names[state];
}

void sim_slave_set_state(struct sim_slave *slave, enum sim_state state, const char *why)
{
	bool changed = state != slave->state;

	slave->state = state;
	if ((changed || why) && slave->observer.changed)
		slave->observer.changed(slave->observer.context, slave, why);
}

void sim_slave_make_safe(struct sim_slave *slave)
{
	memset(slave->received, 0, sizeof(slave->received));
	memset(slave->outputs, 0, sizeof(slave->outputs));
}

void sim_slave_leave(struct sim_slave *slave, const char *why)
{
	if (slave->state == SIM_OFF)
		return;
	sim_slave_make_safe(slave);
	slave->master = SIM_NOBODY;
	slave->watchdog_ns = 0;
	slave->channel = (struct sim_channel){ 0 };
	slave->clear = slave->sync_mode = slave->freeze_mode = false;
	sim_slave_set_state(slave, SIM_WAIT_PRM, why);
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
		SIM_NOBODY,
		.min_tsdr_bits = SIM_MIN_TSDR_BITS,
		.last_requester = -1,
		.counts = slave->counts,
	};
	sim_slave_set_state(slave, on ? SIM_WAIT_PRM : SIM_OFF, NULL);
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
	size_t length = sim_data_bytes(slave, DP_INPUT);
	uint64_t tenths = now_ns / (100 * NS_PER_MS);

	memcpy(inputs, slave->device.fixed_inputs ? slave->device.inputs.bytes : slave->outputs,
	       length);
	if (slave->device.fixed_inputs || sim_data_bytes(slave, DP_OUTPUT))
		return;
	for (size_t i = min_u64(length, 2); i--; tenths >>= 8)
		inputs[i] = tenths;
}

static size_t encode_answer(const struct fdl_frame *request, const struct sim_answer *answer,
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
	struct sim_answer answer;

	answer.function = FDL_OK;
	answer.data.length = 0;
	sim_slave_tick(slave, now_ns);
	if (slave->state == SIM_OFF)
		return 0;
	if (function == 4 || function == 6)
		sim_global_control(slave, request, now_ns);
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
		sim_serve(slave, request, now_ns, &answer);
		slave->last_reply_size = encode_answer(request, &answer, true, slave->last_reply);
	}
	memcpy(reply, slave->last_reply, slave->last_reply_size);
	return slave->last_reply_size;
}
