#include "dp/slave.h"

#include "dp/diagnosis.h"
#include "dp/set_prm.h"

enum {
	/* Slaves in software can be slow to update their diagnosis without saying so. */
	LEAST_DIAG_UPDATE_DELAY = 3,
	/* After this many exchanges, earlier failures are forgotten. */
	SETTLED_EXCHANGES = 8,
	FAULT_FLAGS = DP_DIAG_PRM_FAULT | DP_DIAG_NOT_SUPPORTED | DP_DIAG_CFG_FAULT,
};

#define RESTART_PAUSE_NS (750 * NS_PER_MS)

const char *const dp_state_names[DP_STATE_COUNT] = {
	"stopped",  "disabled",	 "missing",   "locked",
	"starting", "prm-fault", "cfg-fault", "data-exchange",
};

static void report(const struct dp_slave *slave, struct dp_event *event)
{
	event->address = slave->settings.address;
	slave->bus->hooks.report(slave->bus->hooks.context, event);
}

static void set_diagnosis(struct dp_slave *slave, const uint8_t *bytes, size_t length)
{
	struct dp_event event = { .type = DP_EVENT_DIAGNOSIS };

	dp_bytes_set(&event.diagnosis, bytes, length);
	if (dp_bytes_equal(&event.diagnosis, &slave->diagnosis))
		return;
	slave->diagnosis = event.diagnosis;
	report(slave, &event);
}

static struct dp_slave_stats *stats(const struct dp_slave *slave)
{
	return &slave->bus->stats->slaves[slave->settings.address];
}

/* The one place where the status changes. */
static void set_status(struct dp_slave *slave, const struct dp_status *status)
{
	if (status->state == slave->status.state && status->cause == slave->status.cause &&
	    status->detail == slave->status.detail &&
	    dp_bytes_equal(&status->actual_cfg, &slave->status.actual_cfg))
		return;
	if (dp_slave_is_running(slave) && slave->wanted)
		counter_add(&stats(slave)->restarts, 1);
	slave->status = *status;
	report(slave, &(struct dp_event){ DP_EVENT_STATUS, .status = *status });
	if (status->state <= DP_STATE_MISSING)
		set_diagnosis(slave, NULL, 0);
}

static void set_state(struct dp_slave *slave, enum dp_state state, enum dp_cause cause,
		      unsigned int detail)
{
	set_status(slave, &(struct dp_status){ state, cause, .detail = detail });
}

void dp_slave_init(struct dp_slave *slave, struct dp_bus *bus,
		   const struct dp_slave_settings *settings)
{
	*slave = (struct dp_slave){ .bus = bus,
				    .settings = *settings,
				    .enabled = settings->enabled };
}

static void begin_start_up(struct dp_slave *slave)
{
	fdl_station_reset_peer(slave->bus->station, slave->settings.address);
	dp_ms1_close(slave);
	slave->phase = DP_PHASE_PROBE;
	slave->exchanges = 0;
}

/* Brings the phase in line with `wanted`, between requests. */
static void follow_wish(struct dp_slave *slave)
{
	if (slave->requesting)
		return;
	if (slave->wanted && slave->phase == DP_PHASE_IDLE) {
		slave->failures = 0;
		slave->resume_ns = 0;
		begin_start_up(slave);
		set_state(slave, DP_STATE_STARTING, DP_CAUSE_NONE, 0);
	}
	if (slave->wanted || slave->phase >= DP_PHASE_CLEAR)
		return;
	if (slave->phase >= DP_PHASE_EXCHANGE)
		slave->phase = DP_PHASE_CLEAR;
	else
		slave->phase = slave->phase > DP_PHASE_SET_PRM ? DP_PHASE_UNLOCK : DP_PHASE_IDLE;
}

void dp_slave_start(struct dp_slave *slave, uint64_t now_ns)
{
	if (!slave->wanted)
		slave->exchanged_ns = now_ns;
	slave->wanted = true;
	follow_wish(slave);
}

void dp_slave_stop(struct dp_slave *slave)
{
	slave->wanted = false;
	dp_ms1_close(slave);
	set_state(slave, slave->enabled ? DP_STATE_STOPPED : DP_STATE_DISABLED, DP_CAUSE_NONE, 0);
	follow_wish(slave);
}

void dp_slave_lose_bus(struct dp_slave *slave)
{
	slave->requesting = false;
	slave->phase = DP_PHASE_IDLE;
	if (slave->wanted) {
		begin_start_up(slave);
		set_state(slave, DP_STATE_MISSING, DP_CAUSE_NO_BUS, 0);
	}
}

static void fill_exchange(struct dp_slave *slave, struct fdl_request *request)
{
	static const uint8_t zeros[DP_DATA_MAX];
	const struct dp_hooks *hooks = &slave->bus->hooks;

	request->dsap = request->ssap = FDL_SAP_NONE;
	if (slave->settings.publisher)
		request->function = FDL_MSRD;
	request->acknowledged = !slave->settings.data_bytes[DP_INPUT];
	request->length = slave->settings.data_bytes[DP_OUTPUT];
	request->data = zeros;
	if (slave->bus->mode == DP_OPERATE && slave->phase == DP_PHASE_EXCHANGE &&
	    !dp_ms1_is_starting(slave))
		request->data = hooks->outputs(hooks->context, slave->settings.address);
	else if (slave->settings.fail_safe)
		request->length = 0;
}

static void fill_acknowledged(struct fdl_request *request, enum dp_sap sap,
			      const struct dp_bytes *data)
{
	request->dsap = sap;
	request->data = data->bytes;
	request->length = data->length;
	request->acknowledged = true;
}

void dp_slave_request(struct dp_slave *slave, uint64_t now_ns, struct fdl_request *request)
{
	*request = (struct fdl_request){ slave->settings.address, FDL_SRD_HIGH, DP_SAP_SLAVE_DIAG,
					 .ssap = DP_SAP_MASTER };
	slave->requesting = true;
	slave->requested_ns = now_ns;
	switch (slave->phase) {
	case DP_PHASE_SET_PRM:
		fill_acknowledged(request, DP_SAP_SET_PRM, &slave->settings.set_prm);
		break;
	case DP_PHASE_SET_EXT_PRM:
		fill_acknowledged(request, DP_SAP_SET_EXT_PRM, &slave->settings.ext_prm);
		break;
	case DP_PHASE_CHK_CFG:
		fill_acknowledged(request, DP_SAP_CHK_CFG, &slave->settings.chk_cfg);
		break;
	case DP_PHASE_GET_CFG:
		request->dsap = DP_SAP_GET_CFG;
		break;
	case DP_PHASE_EXCHANGE:
	case DP_PHASE_CLEAR:
		fill_exchange(slave, request);
		break;
	case DP_PHASE_UNLOCK:
		slave->scratch = slave->settings.set_prm;
		slave->scratch.bytes[DP_PRM_STATUS] = DP_PRM_UNLOCK_REQ;
		fill_acknowledged(request, DP_SAP_SET_PRM, &slave->scratch);
		break;
	default:
		break;
	}
}

/* The first restart comes at once. A fault that persists is retried at a calm pace. */
static void restart(struct dp_slave *slave, uint64_t now_ns, const struct dp_status *status)
{
	bool lasting = slave->failures++ > 0 && status->cause != DP_CAUSE_NO_REPLY;

	slave->resume_ns = lasting ? now_ns + RESTART_PAUSE_NS : 0;
	if (status->cause == DP_CAUSE_NO_REPLY)
		slave->failures = 0;
	begin_start_up(slave);
	set_status(slave, status);
}

void dp_slave_fail(struct dp_slave *slave, uint64_t now_ns, enum dp_state state,
		   enum dp_cause cause, unsigned int detail)
{
	restart(slave, now_ns, &(struct dp_status){ state, cause, .detail = detail });
}

bool dp_reply_is_positive(const struct fdl_frame *reply)
{
	unsigned int function = fdl_frame_function(reply);

	return reply->format == FDL_SC || function == FDL_OK || function == FDL_NR ||
	       function == FDL_DL || function == FDL_DH;
}

static bool is_foreign(const struct dp_slave *slave, const struct dp_diag_header *diag)
{
	return dp_diag_is_owned(diag) && diag->master != slave->bus->settings->fdl.address;
}

static void judge_probe(struct dp_slave *slave)
{
	/* Other faults stay on show until a start-up succeeds, so the log does not flicker. */
	if (slave->status.state == DP_STATE_MISSING || slave->status.state == DP_STATE_LOCKED) {
		slave->failures = 0;
		set_state(slave, DP_STATE_STARTING, DP_CAUSE_NONE, 0);
	}
	slave->refused = false;
	slave->checks = 0;
	slave->phase = DP_PHASE_SET_PRM;
}

/* The diagnosis after Chk_Cfg, or one that the slave asked for. */
static void judge_readiness(struct dp_slave *slave, uint64_t now_ns,
			    const struct dp_diag_header *diag)
{
	if (diag->flags & DP_DIAG_PRM_FAULT) {
		dp_slave_fail(slave, now_ns, DP_STATE_PRM_FAULT, DP_CAUSE_PRM_REFUSED, diag->ident);
	} else if (diag->flags & DP_DIAG_NOT_SUPPORTED && !dp_slave_is_running(slave)) {
		dp_slave_fail(slave, now_ns, DP_STATE_PRM_FAULT, DP_CAUSE_NOT_SUPPORTED, 0);
	} else if (diag->flags & DP_DIAG_CFG_FAULT) {
		if (dp_slave_is_running(slave))
			set_state(slave, DP_STATE_STARTING, DP_CAUSE_NOT_READY, 0);
		slave->phase = DP_PHASE_GET_CFG;
	} else if (diag->flags & DP_DIAG_PRM_REQ || slave->refused) {
		dp_slave_fail(slave, now_ns, DP_STATE_STARTING, DP_CAUSE_PRM_REQUESTED, 0);
	} else if (diag->flags & DP_DIAG_STATIC) {
		set_state(slave, DP_STATE_STARTING, DP_CAUSE_STATIC_DIAGNOSIS, 0);
		slave->phase = DP_PHASE_CHECK;
	} else if (diag->flags & DP_DIAG_NOT_READY) {
		if (dp_slave_is_running(slave) || slave->checks > LEAST_DIAG_UPDATE_DELAY)
			set_state(slave, DP_STATE_STARTING, DP_CAUSE_NOT_READY, 0);
		slave->phase = DP_PHASE_CHECK;
	} else {
		slave->phase = DP_PHASE_EXCHANGE;
	}
}

/* Whether the diagnosis may still be the one from before Set_Prm. */
static bool may_be_outdated(const struct dp_slave *slave, const struct dp_diag_header *diag)
{
	unsigned int allowed = slave->settings.diag_update_delay;

	if (!(diag->flags & FAULT_FLAGS))
		allowed = max_u64(allowed, LEAST_DIAG_UPDATE_DELAY);
	return slave->phase == DP_PHASE_CHECK && diag->flags & DP_DIAG_PRM_REQ &&
	       slave->checks <= allowed;
}

/* Unless the slave has announced it, a diagnosis may be the same one as last time. */
static bool take_alarms(struct dp_slave *slave, const struct dp_diag_header *diag,
			const struct fdl_frame *reply)
{
	struct dp_bytes diagnosis;

	if (slave->phase == DP_PHASE_PROBE || diag->flags & (DP_DIAG_PRM_REQ | FAULT_FLAGS) ||
	    is_foreign(slave, diag))
		return true;
	dp_bytes_set(&diagnosis, reply->data, reply->length);

	bool fits = dp_open_alarms_collect(
		&slave->ms1.alarms, slave->settings.dpv1.alarm_classes, &diagnosis,
		slave->phase == DP_PHASE_CHECK && slave->checks > 1 ? &slave->diagnosis : NULL);

	dp_ms1_deliver_alarms(slave);
	return fits;
}

static void take_diagnosis(struct dp_slave *slave, uint64_t now_ns, const struct fdl_frame *reply)
{
	struct dp_diag_header diag;
	bool at_fault = slave->status.state == DP_STATE_PRM_FAULT ||
			slave->status.state == DP_STATE_CFG_FAULT;

	if (!dp_diag_parse_header(reply->data, reply->length, &diag)) {
		dp_slave_fail(slave, now_ns, DP_STATE_STARTING, DP_CAUSE_BAD_DIAGNOSIS,
			      reply->length);
		return;
	}
	slave->checks = min_u64(slave->checks + 1, UINT8_MAX + 1);
	if (may_be_outdated(slave, &diag))
		return;
	if (!take_alarms(slave, &diag, reply)) {
		dp_slave_fail(slave, now_ns, DP_STATE_STARTING, DP_CAUSE_ALARM_OVERFLOW, 0);
		return;
	}
	/* The diagnosis that explains a fault stays on show while the start-up is tried again. */
	if (slave->phase != DP_PHASE_PROBE || !at_fault)
		set_diagnosis(slave, reply->data, reply->length);
	if (is_foreign(slave, &diag))
		dp_slave_fail(slave, now_ns, DP_STATE_LOCKED, DP_CAUSE_OTHER_MASTER, diag.master);
	else if (slave->phase == DP_PHASE_PROBE)
		judge_probe(slave);
	else
		judge_readiness(slave, now_ns, &diag);
}

static void take_actual_cfg(struct dp_slave *slave, uint64_t now_ns, const struct fdl_frame *reply)
{
	struct dp_status status = { DP_STATE_CFG_FAULT, .cause = DP_CAUSE_CFG_REFUSED };

	if (reply && dp_reply_is_positive(reply))
		dp_bytes_set(&status.actual_cfg, reply->data, reply->length);
	restart(slave, now_ns, &status);
}

static void take_inputs(struct dp_slave *slave, uint64_t now_ns, const struct fdl_frame *reply)
{
	const struct dp_hooks *hooks = &slave->bus->hooks;

	if (reply->length != slave->settings.data_bytes[DP_INPUT]) {
		dp_slave_fail(slave, now_ns, DP_STATE_STARTING, DP_CAUSE_WRONG_LENGTH,
			      reply->length);
		return;
	}
	if (fdl_frame_function(reply) == FDL_DH)
		slave->phase = DP_PHASE_DIAGNOSE;
	slave->ms1.open = true;
	if (dp_ms1_is_starting(slave))
		return;
	counter_add(&stats(slave)->exchanges, 1);
	slave->exchanged_ns = now_ns;
	if (slave->exchanges < SETTLED_EXCHANGES)
		slave->exchanges++;
	else
		slave->failures = 0;
	hooks->inputs(hooks->context, slave->settings.address, reply->data, slave->requested_ns);
	if (!dp_slave_is_running(slave))
		set_state(slave, DP_STATE_DATA_EXCHANGE, DP_CAUSE_NONE, 0);
}

static void take_reply(struct dp_slave *slave, uint64_t now_ns, const struct fdl_frame *reply)
{
	if (slave->phase == DP_PHASE_GET_CFG) {
		take_actual_cfg(slave, now_ns, reply);
	} else if (!reply) {
		dp_slave_fail(slave, now_ns, DP_STATE_MISSING, DP_CAUSE_NO_REPLY, 0);
	} else if (slave->phase >= DP_PHASE_SET_PRM && slave->phase <= DP_PHASE_CHK_CFG) {
		/* The next diagnosis will say why. */
		slave->refused |= !dp_reply_is_positive(reply);
		slave->phase++;
		if (slave->phase == DP_PHASE_SET_EXT_PRM && !slave->settings.ext_prm.length)
			slave->phase++;
	} else if (!dp_reply_is_positive(reply)) {
		dp_slave_fail(slave, now_ns, DP_STATE_STARTING, DP_CAUSE_NEGATIVE_REPLY,
			      fdl_frame_function(reply));
	} else if (slave->phase == DP_PHASE_EXCHANGE) {
		take_inputs(slave, now_ns, reply);
	} else {
		take_diagnosis(slave, now_ns, reply);
	}
}

void dp_slave_confirm(struct dp_slave *slave, uint64_t now_ns, const struct fdl_frame *reply)
{
	slave->requesting = false;
	if (slave->phase >= DP_PHASE_CLEAR)
		slave->phase = reply && slave->phase == DP_PHASE_CLEAR ? DP_PHASE_UNLOCK
								       : DP_PHASE_IDLE;
	else if (slave->wanted)
		take_reply(slave, now_ns, reply);
	else if (!reply)
		slave->phase = DP_PHASE_IDLE;
	else if (slave->phase == DP_PHASE_SET_PRM)
		slave->phase = DP_PHASE_UNLOCK;
	follow_wish(slave);
}
