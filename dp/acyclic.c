#include "dp/acyclic.h"

static void finish_first(struct dp_acyclic *acyclic, enum dp_result result)
{
	struct dp_command *command = acyclic->commands;

	acyclic->commands = command->next_in_line;
	command->result = result;
	command->progress = DP_PROGRESS_FINISHED;
}

void dp_acyclic_submit(struct dp_acyclic *acyclic, struct dp_command *command)
{
	struct dp_command **end = &acyclic->commands;

	while (*end)
		end = &(*end)->next_in_line;
	*end = command;
	command->next_in_line = NULL;
	if (command->type == DP_COMMAND_PROBE)
		command->sap = FDL_SAP_NONE;
}

void dp_acyclic_lose_bus(struct dp_acyclic *acyclic)
{
	acyclic->requesting = false;
	while (acyclic->commands)
		finish_first(acyclic, DP_NOT_POLLING);
}

/* Whether the slave's own state machine is talking to it, and so keeps the frame count. */
static bool is_engaged(const struct dp_slave *slave)
{
	return slave->phase > DP_PHASE_PROBE;
}

static void fill_command(struct dp_acyclic *acyclic, struct fdl_request *request)
{
	const struct dp_command *command = acyclic->commands;

	*request = fdl_status_request(command->address);
	if (command->sap == FDL_SAP_NONE)
		return;
	if (!is_engaged(&acyclic->slaves[command->address]))
		fdl_station_reset_peer(acyclic->schedule->bus->station, command->address);
	*request = (struct fdl_request){ command->address,
					 FDL_SRD_HIGH,
					 command->sap,
					 DP_SAP_MASTER,
					 command->data.bytes,
					 command->data.length,
					 .acknowledged = command->type == DP_COMMAND_SERVICE };
}

bool dp_acyclic_request(struct dp_acyclic *acyclic, uint64_t now_ns, struct fdl_request *request)
{
	const struct dp_schedule *schedule = acyclic->schedule;
	uint64_t *chosen = acyclic->commands && (now_ns >= acyclic->commands_resume_ns ||
						 !schedule->running)
				   ? &acyclic->commands_served_ns
				   : NULL;

	acyclic->slave = NULL;
	FOR_EACH(slave, schedule->slaves, schedule->slave_count) {
		if (!(*slave)->settings.dpv1.record_max)
			continue;
		dp_ms1_deliver_alarms(*slave);
		for (enum dp_ms1_lane lane = 0; lane < DP_MS1_LANES; lane++) {
			uint64_t *served_ns = &acyclic->served_ns[(*slave)->settings.address][lane];

			if ((chosen && *served_ns >= *chosen) || !dp_ms1_has_work(*slave, lane))
				continue;
			chosen = served_ns;
			acyclic->slave = *slave;
			acyclic->lane = lane;
		}
	}
	if (!chosen)
		return false;
	*chosen = now_ns;
	if (acyclic->slave)
		dp_ms1_request(acyclic->slave, acyclic->lane, now_ns, request);
	else
		fill_command(acyclic, request);
	return acyclic->requesting = true;
}

/* FDL status, then for a slave Slave_Diag and Get_Cfg. Returns whether there is more to ask. */
static bool continue_probe(struct dp_command *command, const struct dp_slave *own,
			   const struct fdl_frame *reply)
{
	bool usable = reply && dp_reply_is_positive(reply);

	if (command->sap == DP_SAP_GET_CFG) {
		if (usable)
			dp_bytes_set(&command->reply, reply->data, reply->length);
		return false;
	}
	if (command->sap == DP_SAP_SLAVE_DIAG) {
		command->sap = DP_SAP_GET_CFG;
		return command->has_diagnosis = usable &&
						dp_diag_parse_header(reply->data, reply->length,
								     &command->diagnosis);
	}
	if (!reply)
		return false;
	command->station_type = reply->control & FDL_FC_STATION_TYPE;
	/* Reading a running slave's diagnosis would take its news, and its alarms, away. */
	command->has_diagnosis = is_engaged(own) &&
				 dp_diag_parse_header(own->diagnosis.bytes, own->diagnosis.length,
						      &command->diagnosis);
	command->sap = command->has_diagnosis ? DP_SAP_GET_CFG : DP_SAP_SLAVE_DIAG;
	return command->station_type == FDL_STATION_SLAVE;
}

void dp_acyclic_confirm(struct dp_acyclic *acyclic, uint64_t now_ns, const struct fdl_frame *reply)
{
	struct dp_command *command = acyclic->commands;

	acyclic->requesting = false;
	if (acyclic->slave) {
		dp_ms1_confirm(acyclic->slave, acyclic->lane, now_ns, reply);
		return;
	}
	/* A scan is mostly timeouts. The running slaves keep at least half of the time. */
	if (!reply && acyclic->schedule->running)
		acyclic->commands_resume_ns = now_ns + (now_ns - acyclic->commands_served_ns);
	if (command->type == DP_COMMAND_PROBE) {
		if (!continue_probe(command, &acyclic->slaves[command->address], reply))
			finish_first(acyclic, command->sap == FDL_SAP_NONE ? DP_NO_REPLY : DP_DONE);
	} else if (!reply) {
		finish_first(acyclic, DP_NO_REPLY);
	} else {
		dp_bytes_set(&command->reply, reply->data, reply->length);
		command->error = fdl_frame_function(reply);
		finish_first(acyclic, dp_reply_is_positive(reply) ? DP_DONE : DP_REFUSED);
	}
}
