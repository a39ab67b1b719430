#include "dp/ms1.h"

#include <assert.h>
#include <string.h>

#include "dp/slave.h"

static void finish(struct dp_command **link, enum dp_result result)
{
	struct dp_command *command = *link;

	assert(command);
	*link = command->next_in_line;
	command->result = result;
	command->progress = DP_PROGRESS_FINISHED;
}

static struct dp_command **first_record_command(struct dp_slave *slave)
{
	struct dp_command **link = &slave->ms1.commands;

	while (*link && (*link)->type == DP_COMMAND_ACKNOWLEDGE)
		link = &(*link)->next_in_line;
	return link;
}

static struct dp_alarm alarm_of(const uint8_t header[DP_DPV1_HEADER_SIZE])
{
	return (struct dp_alarm){ .slot = header[1], .type = header[2], .specifier = header[3] };
}

void dp_ms1_submit(struct dp_slave *slave, struct dp_command *command)
{
	struct dp_command **end = &slave->ms1.commands;
	struct dp_alarm alarm = alarm_of(command->data.bytes);
	struct dp_open_alarm *open = dp_open_alarms_find(&slave->ms1.alarms, &alarm);

	while (*end)
		end = &(*end)->next_in_line;
	*end = command;
	command->next_in_line = NULL;
	/* An alarm can come during the start-up, so its acknowledgement may have to wait. */
	if (command->type == DP_COMMAND_ACKNOWLEDGE && open && open->stage == DP_ALARM_DELIVERED)
		open->stage = DP_ALARM_RELEASED;
	else if (command->type == DP_COMMAND_ACKNOWLEDGE || !slave->ms1.open ||
		 !slave->settings.dpv1.record_max)
		finish(end, DP_NOT_EXCHANGING);
}

void dp_ms1_close(struct dp_slave *slave)
{
	struct dp_ms1 *ms1 = &slave->ms1;

	while (ms1->commands)
		finish(&ms1->commands, DP_NOT_EXCHANGING);
	ms1->open = false;
	memset(ms1->jobs, 0, sizeof(ms1->jobs));
	ms1->records_written = ms1->alarms.count = 0;
}

void dp_ms1_deliver_alarms(struct dp_slave *slave)
{
	const struct dp_hooks *hooks = &slave->bus->hooks;
	struct dp_open_alarm *open;

	while ((open = dp_open_alarms_first(&slave->ms1.alarms, DP_ALARM_SEEN)) &&
	       hooks->alarm(hooks->context, slave->settings.address, &open->alarm))
		open->stage = slave->settings.dpv1.application_acks ? DP_ALARM_DELIVERED
								    : DP_ALARM_RELEASED;
}

bool dp_ms1_is_starting(const struct dp_slave *slave)
{
	return slave->ms1.records_written < slave->settings.dpv1.record_count;
}

bool dp_ms1_has_work(struct dp_slave *slave, enum dp_ms1_lane lane)
{
	struct dp_ms1 *ms1 = &slave->ms1;

	if (!slave->ms1.open)
		return false;
	if (ms1->jobs[lane].polling)
		return true;
	if (ms1->jobs[!lane].polling && !slave->settings.dpv1.extra_alarm_sap)
		return false;
	if (lane == DP_MS1_RECORDS)
		return dp_ms1_is_starting(slave) || *first_record_command(slave);
	/* An announced diagnosis may still show the alarm, which would then pass for a new one. */
	return slave->phase != DP_PHASE_DIAGNOSE &&
	       dp_open_alarms_first(&ms1->alarms, DP_ALARM_RELEASED);
}

static void encode_job(struct dp_slave *slave, enum dp_ms1_lane lane, struct dp_bytes *pdu)
{
	const struct dp_command *command = *first_record_command(slave);

	if (lane == DP_MS1_ALARMS) {
		struct dp_alarm alarm =
			dp_open_alarms_first(&slave->ms1.alarms, DP_ALARM_RELEASED)->alarm;

		dp_dpv1_encode(pdu, DP_DPV1_ALARM_ACK, alarm.slot, alarm.type, NULL,
			       alarm.specifier);
		/* The slave may raise its like again before it has confirmed this. */
		dp_open_alarms_remove(&slave->ms1.alarms, &alarm);
	} else if (dp_ms1_is_starting(slave)) {
		*pdu = slave->settings.dpv1.records[slave->ms1.records_written];
	} else if (command->progress == DP_PROGRESS_SENT) {
		dp_dpv1_encode(pdu, DP_DPV1_READ, command->data.bytes[1], command->data.bytes[2],
			       NULL, slave->settings.dpv1.record_max);
	} else {
		*pdu = command->data;
	}
}

void dp_ms1_request(struct dp_slave *slave, enum dp_ms1_lane lane, uint64_t now_ns,
		    struct fdl_request *request)
{
	struct dp_ms1_job *job = &slave->ms1.jobs[lane];
	bool apart = lane == DP_MS1_ALARMS && slave->settings.dpv1.extra_alarm_sap;

	slave->scratch.length = 0;
	if (!job->polling) {
		encode_job(slave, lane, &slave->scratch);
		memcpy(job->header, slave->scratch.bytes, sizeof(job->header));
		job->polling = true;
		job->deadline_ns = TIME_NEVER;
	}
	job->requested_ns = now_ns;
	*request = (struct fdl_request){ slave->settings.address,
					 FDL_SRD_HIGH,
					 apart ? DP_SAP_ALARM_ACK : DP_SAP_MS1,
					 DP_SAP_MS1,
					 slave->scratch.bytes,
					 slave->scratch.length,
					 .acknowledged = true };
}

static void end_acknowledgement(struct dp_slave *slave, enum dp_result result, uint32_t error)
{
	const uint8_t *header = slave->ms1.jobs[DP_MS1_ALARMS].header;

	if (result != DP_DONE)
		slave->bus->hooks.report(slave->bus->hooks.context,
					 &(struct dp_event){ .type = DP_EVENT_ACK_REFUSED,
							     .address = slave->settings.address });
	for (struct dp_command **link = &slave->ms1.commands; *link;
	     link = &(*link)->next_in_line) {
		if (memcmp((*link)->data.bytes, header, DP_DPV1_HEADER_SIZE) == 0) {
			(*link)->error = error;
			finish(link, result);
			return;
		}
	}
}

static void end_start_up_record(struct dp_slave *slave, uint64_t now_ns, enum dp_result result,
				uint32_t error)
{
	if (result == DP_DONE)
		slave->ms1.records_written++;
	else
		dp_slave_fail(slave, now_ns, DP_STATE_PRM_FAULT, DP_CAUSE_RECORD_REFUSED,
			      slave->ms1.records_written << 24 |
				      (result == DP_RECORD_ERROR ? error : 0));
}

static void end_command(struct dp_slave *slave, enum dp_result result, uint32_t error,
			const struct fdl_frame *reply)
{
	struct dp_command **link = first_record_command(slave), *command = *link;

	assert(command);
	if (result == DP_DONE && command->type == DP_COMMAND_CALL &&
	    command->progress != DP_PROGRESS_SENT) {
		command->progress = DP_PROGRESS_SENT;
		return;
	}
	if (result == DP_DONE && reply->data[0] == DP_DPV1_READ)
		dp_bytes_set(&command->reply, reply->data + DP_DPV1_HEADER_SIZE, reply->data[3]);
	command->error = error;
	finish(link, result);
}

static enum dp_result judge(const struct dp_ms1_job *job, const struct fdl_frame *reply,
			    uint32_t *error)
{
	if (!dp_reply_is_positive(reply)) {
		*error = fdl_frame_function(reply);
		return DP_REFUSED;
	}
	switch (dp_dpv1_judge(job->header, reply->data, reply->length)) {
	case DP_DPV1_POSITIVE:
		return DP_DONE;
	case DP_DPV1_NEGATIVE:
		*error = dp_dpv1_error(reply->data);
		return DP_RECORD_ERROR;
	default:
		return DP_BAD_REPLY;
	}
}

static void keep_waiting(struct dp_slave *slave, enum dp_ms1_lane lane, uint64_t now_ns)
{
	struct dp_ms1_job *job = &slave->ms1.jobs[lane];

	if (job->deadline_ns == TIME_NEVER)
		job->deadline_ns = now_ns + slave->settings.dpv1.timeout_ns;
	if (job->requested_ns <= job->deadline_ns)
		return;
	if (lane == DP_MS1_RECORDS && !dp_ms1_is_starting(slave))
		finish(first_record_command(slave), DP_TIMED_OUT);
	dp_slave_fail(slave, now_ns, DP_STATE_STARTING, DP_CAUSE_ACYCLIC_TIMEOUT, 0);
}

void dp_ms1_confirm(struct dp_slave *slave, enum dp_ms1_lane lane, uint64_t now_ns,
		    const struct fdl_frame *reply)
{
	struct dp_ms1_job *job = &slave->ms1.jobs[lane];
	uint32_t error = 0;

	if (!job->polling)
		return; /* the channel has closed meanwhile */
	if (!reply) {
		dp_slave_fail(slave, now_ns, DP_STATE_MISSING, DP_CAUSE_NO_REPLY, 0);
		return;
	}
	if (dp_reply_is_positive(reply) && !reply->length) {
		keep_waiting(slave, lane, now_ns);
		return;
	}

	enum dp_result result = judge(job, reply, &error);

	job->polling = false;
	if (lane == DP_MS1_ALARMS)
		end_acknowledgement(slave, result, error);
	else if (dp_ms1_is_starting(slave))
		end_start_up_record(slave, now_ns, result, error);
	else
		end_command(slave, result, error, reply);
}
