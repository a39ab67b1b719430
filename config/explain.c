#include "config/explain.h"

#include <string.h>

#include "base/hex.h"
#include "base/text.h"

const char *explain_negative_reply(unsigned int function)
{
	switch (function) {
	case FDL_UE:
		return "user error (UE)";
	case FDL_RR:
		return "no resource (RR)";
	case FDL_RS:
		return "service not active (RS)";
	case FDL_RDL:
	case FDL_RDH:
		return "data not taken (RDL or RDH)";
	default:
		return "a reserved function code";
	}
}

/* Of the identifier at `at`; a broken one takes the rest. */
static size_t identifier_size(const struct dp_bytes *cfg, size_t at)
{
	struct dp_identifier identifier;

	return dp_identifier_parse(cfg->bytes + at, cfg->length - at, &identifier)
		       ? identifier.size
		       : cfg->length - at;
}

/* The GSD's name for the identifier, if only one module has it. */
static const char *name_of_module(const struct gsd *gsd, const uint8_t *bytes, size_t size,
				  struct arena *arena)
{
	const struct gsd_module *found = NULL;

	if (!gsd)
		return "";
	FOR_EACH(module, gsd->modules, gsd->module_count) {
		if (module->cfg.length != size || memcmp(module->cfg.bytes, bytes, size) != 0)
			continue;
		if (found)
			return "";
		found = module;
	}
	return found ? arena_printf(arena, " (%s)", text_trim(arena, found->name)) : "";
}

static const char *explain_cfg_fault(const struct plan_slave *slave, const struct dp_bytes *actual,
				     struct arena *arena)
{
	const struct dp_bytes *planned = &slave->settings->chk_cfg;
	struct gsd_diag_context context = plan_diag_context(slave);
	unsigned int number = 0;
	size_t at = 0, ours, theirs;

	if (!actual->length)
		return "the slave refuses the configuration, and does not tell its own; check the "
		       "modules";
	if (dp_bytes_equal(actual, planned))
		return "the slave refuses the configuration, though it reports the same "
		       "identifiers; "
		       "check the modules' types and parameters";
	for (;; at += ours, number++) {
		ours = identifier_size(planned, at);
		theirs = identifier_size(actual, at);
		if (ours != theirs || memcmp(planned->bytes + at, actual->bytes + at, ours) != 0)
			break;
	}
	return arena_printf(
		arena,
		"%s differs: the plan has %s, the slave has %s%s; its whole configuration is %s",
		gsd_describe_identifier(&context, number, arena),
		ours ? hex_format(arena, planned->bytes + at, ours) : "nothing",
		theirs ? hex_format(arena, actual->bytes + at, theirs) : "nothing",
		theirs ? name_of_module(slave->gsd, actual->bytes + at, theirs, arena) : "",
		hex_format(arena, actual->bytes, actual->length));
}

static const char *explain_prm_fault(const struct plan_slave *slave, unsigned int ident,
				     struct arena *arena)
{
	if (ident == slave->ident)
		return arena_printf(
			arena,
			"the slave refuses the parameters, though the ident number 0x%04x matches; "
			"check the parameters, the modules and the GSD's version",
			ident);
	return arena_printf(arena,
			    "the slave has the ident number 0x%04x, but the plan expects 0x%04x; "
			    "check the address and the GSD file",
			    ident, slave->ident);
}

static const char *explain_record_error(uint32_t error, struct arena *arena)
{
	return arena_printf(arena, "%s (%02x %02x %02x)", dp_dpv1_error_text(error),
			    error >> 16 & 0xff, error >> 8 & 0xff, error & 0xff);
}

static const char *explain_refused_record(const struct plan_slave *slave, unsigned int detail,
					  struct arena *arena)
{
	const struct dp_dpv1_settings *dpv1 = &slave->settings->dpv1;
	const uint8_t *record = dpv1->records[min_u64(detail >> 24, dpv1->record_count - 1)].bytes;

	return arena_printf(arena, "it refuses the record at slot %u, index %u: %s; check records:",
			    record[1], record[2],
			    detail << 8 ? explain_record_error(detail & 0xffffff, arena)
					: "it gives no reason");
}

const char *explain_result(const struct dp_command *command, struct arena *arena)
{
	switch (command->result) {
	case DP_NOT_POLLING:
		return "the master cannot use the bus now; see profibusctl status";
	case DP_NOT_EXCHANGING:
		return "the slave is not in data exchange; see profibusctl status";
	case DP_NO_REPLY:
		return arena_printf(arena, "no station answers at address %u", command->address);
	case DP_REFUSED:
		return arena_printf(arena, "the station refuses: %s",
				    explain_negative_reply(command->error));
	case DP_RECORD_ERROR:
		return arena_printf(arena, "the slave refuses: %s",
				    explain_record_error(command->error, arena));
	case DP_BAD_REPLY:
		return "the slave's answer does not fit the request";
	case DP_TIMED_OUT:
		return "the slave did not answer within its GSD's C1_Response_Timeout, and "
		       "restarts";
	default:
		return NULL;
	}
}

json_t *explain_station(const struct dp_command *probe)
{
	const struct dp_diag_header *diag = &probe->diagnosis;
	bool known = probe->has_diagnosis;
	bool owned = known && dp_diag_is_owned(diag);

	if (probe->result != DP_DONE)
		return json_null();
	return JSON_OBJECT({
		{ "address", json_integer(probe->address) },
		{ "kind",
		  json_text(probe->station_type == FDL_STATION_SLAVE ? "slave" : "master") },
		{ "ident", known ? json_integer(diag->ident) : json_null() },
		{ "cfg", probe->reply.length ? json_hex(probe->reply.bytes, probe->reply.length)
					     : json_null() },
		{ "master", owned ? json_integer(diag->master) : json_null() },
	});
}

const char *explain_status(const struct plan_slave *slave, const struct dp_status *status,
			   struct arena *arena)
{
	switch (status->cause) {
	case DP_CAUSE_NONE:
		break;
	case DP_CAUSE_NO_BUS:
		return "the master cannot use the bus";
	case DP_CAUSE_NO_REPLY:
		return "no reply";
	case DP_CAUSE_NEGATIVE_REPLY:
		return arena_printf(arena, "negative reply: %s",
				    explain_negative_reply(status->detail));
	case DP_CAUSE_WRONG_LENGTH:
		return arena_printf(arena, "it sent %u input byte%s in place of %u", status->detail,
				    plural(status->detail), slave->settings->data_bytes[DP_INPUT]);
	case DP_CAUSE_BAD_DIAGNOSIS:
		return arena_printf(arena, "its diagnosis has only %u of the 6 standard bytes",
				    status->detail);
	case DP_CAUSE_OTHER_MASTER:
		return arena_printf(
			arena, "master %u owns it; stop that master, or power the slave off and on",
			status->detail);
	case DP_CAUSE_PRM_REFUSED:
		return explain_prm_fault(slave, status->detail, arena);
	case DP_CAUSE_NOT_SUPPORTED:
		return "the slave does not support a requested function; try sync: false and "
		       "freeze: false";
	case DP_CAUSE_CFG_REFUSED:
		return explain_cfg_fault(slave, &status->actual_cfg, arena);
	case DP_CAUSE_PRM_REQUESTED:
		return "it asks for parameters again";
	case DP_CAUSE_RECORD_REFUSED:
		return explain_refused_record(slave, status->detail, arena);
	case DP_CAUSE_ACYCLIC_TIMEOUT:
		return arena_printf(arena, "it did not answer an acyclic request within %s",
				    text_duration(arena, slave->settings->dpv1.timeout_ns));
	case DP_CAUSE_ALARM_OVERFLOW:
		return "its alarms overflowed: more than 32 were open";
	case DP_CAUSE_NOT_READY:
		return "it is not ready";
	case DP_CAUSE_STATIC_DIAGNOSIS:
		return "static diagnosis: it has no valid data";
	}
	return NULL;
}
