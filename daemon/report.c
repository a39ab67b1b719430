#include "daemon/report.h"

#include "base/text.h"
#include "config/explain.h"
#include "daemon/alarms.h"
#include "daemon/log.h"
#include "daemon/port.h"
#include "daemon/service.h"
#include "daemon/trace.h"
#include "daemon/watch.h"
#include "dp/diagnosis.h"

enum {
	/* A slave whose diagnosis never rests gets this many entries in each window. */
	DIAGNOSES_PER_WINDOW = 20
};

#define DIAGNOSIS_WINDOW_NS (10 * NS_PER_S)

const char *report_access_name(const struct daemon *daemon)
{
	static const char *const names[] = { "offline", "listening", "active", "other-master",
					     "duplicate-address" };

	return daemon->has_port ? names[atomic_load(&daemon->image->access)] : "no-port";
}

static const char *explain_access(const struct daemon *daemon, enum fdl_access access,
				  unsigned int other, struct arena *arena)
{
	if (access == FDL_ACCESS_OTHER_MASTER)
		return arena_printf(arena,
				    "another master, at address %u, is using the bus, so this one "
				    "stays silent; "
				    "stop it, or set multi_master: true",
				    other);
	if (access == FDL_ACCESS_DUPLICATE_ADDRESS)
		return arena_printf(
			arena,
			"duplicate address: another station uses %u, so this master stays silent; "
			"change one of the two",
			daemon->plan->dp.fdl.address);
	return NULL;
}

const char *report_problem(const struct daemon *daemon, struct arena *arena)
{
	if (!daemon->has_port)
		return daemon->port_problem[0] ? daemon->port_problem : NULL;
	return explain_access(daemon, daemon->image->access, daemon->image->other_master, arena);
}

static void log_fdl_event(struct daemon *daemon, const struct fdl_event *event, struct arena *arena)
{
	const struct plan *plan = daemon->plan;
	const char *problem = explain_access(daemon, event->access, event->address, arena);

	switch (event->type) {
	case FDL_EVENT_ACCESS:
		if (problem)
			log_event(LOG_ERR, "access", NULL, "%s", problem);
		else if (event->access == FDL_ACCESS_ACTIVE)
			log_event(LOG_INFO, "access", NULL,
				  plan->dp.fdl.multi_master ? "joined the token ring"
							    : "no other master is on the bus");
		else if (event->access == FDL_ACCESS_LISTENING && plan->dp.fdl.multi_master)
			log_event(LOG_INFO, "access", NULL, "listening for the token ring");
		break;
	case FDL_EVENT_ECHO:
		log_event(LOG_INFO, "echo", NULL,
			  "the adapter echoes what is sent; the echo is filtered out");
		break;
	case FDL_EVENT_ONLY_GARBAGE:
		log_event(LOG_WARNING, "garbage", NULL,
			  "only garbage is coming in; check the wiring (A and B swapped?), the "
			  "termination at both "
			  "ends, and that all stations use the baud rate %s",
			  plan->dp.fdl.timing.rate->name);
		break;
	case FDL_EVENT_MASTER_JOINED:
	case FDL_EVENT_MASTER_LEFT:
		log_event(LOG_INFO, "ring", NULL, "master %u %s the token ring", event->address,
			  event->type == FDL_EVENT_MASTER_JOINED ? "is in" : "has left");
		break;
	}
}

static void log_status(const struct daemon *daemon, const struct plan_slave *slave,
		       const struct dp_status *status, struct arena *arena)
{
	const char *reason = explain_status(slave, status, arena);

	if (!daemon->stopping)
		log_event(reason ? LOG_WARNING : LOG_INFO, "state", slave, "%s%s%s",
			  dp_state_names[status->state], reason ? ": " : "", reason ? reason : "");
}

static bool may_log_diagnosis(struct daemon_slave *state, uint64_t now_ns)
{
	if (now_ns - state->diagnosis_window_ns > DIAGNOSIS_WINDOW_NS) {
		state->diagnosis_window_ns = now_ns;
		state->diagnosis_lines = 0;
	}
	if (++state->diagnosis_lines == DIAGNOSES_PER_WINDOW + 1)
		log_event(LOG_WARNING, "diagnosis", state->plan,
			  "its diagnosis changes too often for the log; follow it with profibusctl "
			  "watch");
	return state->diagnosis_lines <= DIAGNOSES_PER_WINDOW;
}

/* The state tells of the standard flags, and alarms have their own lines. This is the rest. */
static void log_diagnosis(struct daemon_slave *state, const struct dp_bytes *bytes, uint64_t now_ns,
			  struct arena *arena)
{
	struct gsd_diag_context context = plan_diag_context(state->plan);
	struct gsd_diag_messages messages = gsd_diagnosis_explain(&context, bytes->bytes,
								  bytes->length, arena);
	bool faulty = bytes->length && bytes->bytes[0] & DP_DIAG_EXT_DIAG;
	uint8_t enabled = state->plan->settings->dpv1.alarm_classes;
	const char *text = NULL;
	uint32_t digest = 0;

	FOR_EACH(message, messages.items, messages.count)
		if (!message->standard && !(dp_alarm_class(message->alarm_type) & enabled))
			arena_join_clause(arena, &text, message->text);
	if (!text && faulty)
		text = "the station reports a fault, but no details";
	for (const char *c = text; c && *c; c++)
		digest = digest * 31 + (uint8_t)*c;
	if (digest == state->diagnosis_digest)
		return;
	state->diagnosis_digest = digest;
	if (bytes->length && may_log_diagnosis(state, now_ns))
		log_event(faulty ? LOG_WARNING : LOG_INFO, "diagnosis", state->plan,
			  "diagnosis: %s", text ? text : "all clear");
}

static void log_master_event(struct daemon *daemon, const struct dp_event *event, uint64_t time_ns)
{
	struct daemon_slave *state = &daemon->slaves[event->address];
	struct arena arena = { 0 };

	if (event->type == DP_EVENT_MODE)
		log_event(LOG_NOTICE, "mode", NULL, "mode %s", dp_mode_names[event->mode]);
	else if (event->type == DP_EVENT_FDL)
		log_fdl_event(daemon, &event->fdl, &arena);
	else if (event->type == DP_EVENT_STATUS && state->plan)
		log_status(daemon, state->plan, &event->status, &arena);
	else if (event->type == DP_EVENT_DIAGNOSIS && state->plan)
		log_diagnosis(state, &event->diagnosis, time_ns, &arena);
	else if (event->type == DP_EVENT_ACK_REFUSED)
		log_event(LOG_WARNING, "alarm", state->plan,
			  "it refuses an acknowledgement, and may hold further alarms back; try "
			  "extra_alarm_sap: false");
	else if (event->type == DP_EVENT_AUTO_CLEAR)
		log_event(LOG_ERR, "auto-clear", state->plan,
			  "no data for %s, so auto_clear clears all outputs; profibusctl mode "
			  "operate resumes",
			  text_duration(&arena, daemon->plan->dp.data_control_time_ns));
	arena_release(&arena);
}

static void follow_state(struct daemon *daemon, const struct dp_event *event)
{
	struct daemon_slave *slave = &daemon->slaves[event->address];
	const struct dp_status *status = &event->status;

	if (slave->running && status->state >= DP_STATE_MISSING)
		trace_keep_dropout(daemon, slave);
	slave->running = status->state == DP_STATE_DATA_EXCHANGE;
	if (!slave->running && status->cause < DP_CAUSE_NOT_READY)
		alarms_close(daemon, event->address);
}

void report_event(struct daemon *daemon, const struct bus_event *event)
{
	if (event->type == BUS_EVENT_ALARM) {
		const struct plan_slave *slave = daemon->slaves[event->alarm.address].plan;

		if (slave)
			alarms_add(daemon, slave, &event->alarm.alarm, event->time_ns);
		return;
	}
	if (event->type == BUS_EVENT_MASTER && event->master.type == DP_EVENT_STATUS)
		follow_state(daemon, &event->master);
	if (event->type == BUS_EVENT_PORT_LOST)
		port_lost(daemon, event->error);
	else if (event->type == BUS_EVENT_MASTER)
		log_master_event(daemon, &event->master, event->time_ns);
	if (event->type != BUS_EVENT_INPUTS)
		service_update_status(daemon);
	watch_publish(daemon, event);
}
