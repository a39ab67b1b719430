/* A slave's acyclic channel, alarms and start-up records. */
#include "config/loader.h"
#include "dp/dpv1.h"

/* For a slave without a GSD, or whose GSD gives none. */
#define DEFAULT_TIMEOUT_NS (5 * NS_PER_S)

/* In the order of the choices of alarms: and of the GSD's keywords. */
static const uint8_t alarm_bits[] = {
	DP_DPV1_DIAGNOSTIC_ALARM, DP_DPV1_PROCESS_ALARM, DP_DPV1_PULL_PLUG_ALARM,
	DP_DPV1_STATUS_ALARM,	  DP_DPV1_UPDATE_ALARM,	 DP_DPV1_MANUFACTURER_ALARM,
};

static uint8_t alarms_flagged(const struct loader *loader, const struct draft *draft,
			      enum gsd_keyword first)
{
	uint8_t bits = 0;

	for (size_t i = 0; i < sizeof(alarm_bits); i++)
		bits |= draft_has_flag(loader, draft, first + i) ? alarm_bits[i] : 0;
	return bits;
}

bool draft_offers_dpv1(const struct loader *loader, const struct draft *draft)
{
	return draft_has_flag(loader, draft, GSD_C1_READ_WRITE_SUPP) ||
	       alarms_flagged(loader, draft, GSD_DIAGNOSTIC_ALARM_SUPP);
}

bool draft_uses_dpv1(const struct draft *draft)
{
	return value_count(&draft->values[SLAVE_ALARMS]) ||
	       value_count(&draft->values[SLAVE_RECORDS]);
}

static uint8_t read_alarms(struct loader *loader, const struct draft *draft)
{
	const struct value *list = &draft->values[SLAVE_ALARMS];
	const struct key *key = &slave_keys.keys[SLAVE_ALARMS];
	uint8_t bits = 0;

	for (size_t i = 0; i < value_count(list); i++) {
		struct value type = value_read_entry(&loader->reader, value_entry(list, i), key);

		if (type.valid && draft_supports(loader, draft, type.node->at, SLAVE_ALARMS,
						 GSD_DIAGNOSTIC_ALARM_SUPP + type.number))
			bits |= alarm_bits[type.number];
	}
	return bits;
}

static unsigned int choose_alarm_mode(struct loader *loader, const struct draft *draft,
				      unsigned int preset)
{
	const struct value *given = &draft->values[SLAVE_ALARM_MODE];
	int64_t depth = draft->slave->gsd
				? draft_gsd_number(loader, draft, GSD_ALARM_SEQUENCE_MODE_COUNT)
				: DP_OPEN_ALARMS_MAX;
	unsigned int mode = DP_DPV1_ALARM_MODE;

	while (mode && dp_alarm_sequence_depth(mode) > depth)
		mode--;
	if (!given->valid)
		return preset || !draft->slave->gsd || draft->slave->raw_user_prm ||
				       draft_gsd_number(loader, draft, GSD_ALARM_TYPE_MODE_SUPP)
			       ? preset
			       : mode;
	if (given->number == ALARM_MODE_SEQUENCE || mode)
		draft_supports(loader, draft, given->node->at, SLAVE_ALARM_MODE,
			       given->number == ALARM_MODE_SEQUENCE ? GSD_ALARM_SEQUENCE_MODE_COUNT
								    : GSD_ALARM_TYPE_MODE_SUPP);
	return given->number == ALARM_MODE_SEQUENCE ? mode : 0;
}

static void set_up_alarms(struct loader *loader, struct draft *draft)
{
	struct dp_dpv1_settings *dpv1 = &draft->slave->settings->dpv1;
	const struct value *values = draft->values, *sap = &values[SLAVE_EXTRA_ALARM_SAP];
	uint8_t *status = draft->slave->user_prm.bytes;

	if (values[SLAVE_ALARMS].valid)
		status[1] = (status[1] & ~DP_DPV1_ALL_ALARMS) | read_alarms(loader, draft);
	if (!draft->slave->raw_user_prm)
		status[1] |= alarms_flagged(loader, draft, GSD_DIAGNOSTIC_ALARM_REQUIRED);
	dpv1->alarm_classes = status[1] & DP_DPV1_ALL_ALARMS;
	if (dpv1->alarm_classes)
		status[2] = (status[2] & ~DP_DPV1_ALARM_MODE) |
			    choose_alarm_mode(loader, draft, status[2] & DP_DPV1_ALARM_MODE);
	dpv1->application_acks = value_or(&values[SLAVE_ALARM_ACK], 0) == ALARM_ACK_APPLICATION;
	dpv1->extra_alarm_sap = value_or(sap,
					 draft_gsd_number(loader, draft, GSD_EXTRA_ALARM_SAP_SUPP));
	if (value_or(sap, false))
		draft_supports(loader, draft, sap->node->at, SLAVE_EXTRA_ALARM_SAP,
			       GSD_EXTRA_ALARM_SAP_SUPP);
}

static void read_records(struct loader *loader, struct draft *draft)
{
	const struct value *list = &draft->values[SLAVE_RECORDS];
	struct dp_dpv1_settings *dpv1 = &draft->slave->settings->dpv1;
	struct dp_bytes *records = NULL;

	if (!value_count(list) ||
	    !draft_supports(loader, draft, list->node->at, SLAVE_RECORDS, GSD_C1_READ_WRITE_SUPP))
		return;
	for (size_t i = 0; i < value_count(list); i++) {
		struct value values[RECORD_KEY_COUNT], *data = &values[RECORD_DATA];

		if (i == DP_START_UP_RECORDS_MAX) {
			message_error(loader->messages, value_entry(list, i)->at,
				      "too many records: a slave takes %d",
				      DP_START_UP_RECORDS_MAX);
			message_hint(loader->messages, "let the application write the others");
			break;
		}
		if (!values_read(&loader->reader, value_entry(list, i), &record_keys, values) ||
		    !data->valid)
			continue;
		if (data->number > dpv1->record_max) {
			message_error(loader->messages, data->node->at,
				      "this record has %d bytes, but %s takes %u (C1_Max_Data_Len)",
				      (int)data->number, draft->slave->name, dpv1->record_max);
			message_hint(loader->messages, "see the device's manual for its records");
		}
		dp_dpv1_encode(ARENA_APPEND(&loader->plan->arena, records, dpv1->record_count),
			       DP_DPV1_WRITE, value_or(&values[RECORD_SLOT], 0),
			       value_or(&values[RECORD_INDEX], 0), data->bytes, data->number);
	}
	dpv1->records = records;
}

static void refuse_without_dpv1(struct loader *loader, const struct draft *draft)
{
	const struct plan_slave *slave = draft->slave;
	bool required = draft_has_flag(loader, draft, GSD_C1_READ_WRITE_REQUIRED) ||
			alarms_flagged(loader, draft, GSD_DIAGNOSTIC_ALARM_REQUIRED);

	if (!required && !draft_uses_dpv1(draft))
		return;
	if (!draft_supports(loader, draft, draft_place(draft, SLAVE_GSD),
			    value_count(&draft->values[SLAVE_ALARMS]) ? SLAVE_ALARMS
								      : SLAVE_RECORDS,
			    GSD_DPV1_SLAVE))
		return;
	message_error(loader->messages, draft_place(draft, SLAVE_DPV1),
		      "%s needs DP-V1, because %s", slave->name,
		      required ? "its GSD requires records or alarms"
			       : "it has alarms: or records:");
	message_hint(loader->messages, "write dpv1: true");
}

void loader_set_up_dpv1(struct loader *loader, struct draft *draft)
{
	struct plan_slave *slave = draft->slave;
	struct dp_dpv1_settings *dpv1 = &slave->settings->dpv1;

	if (!plan_diag_context(slave).dpv1) {
		refuse_without_dpv1(loader, draft);
		return;
	}
	set_up_alarms(loader, draft);
	if (slave->gsd && !dpv1->alarm_classes &&
	    !draft_has_flag(loader, draft, GSD_C1_READ_WRITE_SUPP)) {
		read_records(loader, draft);
		return;
	}

	int64_t most = draft_gsd_number(loader, draft, GSD_C1_MAX_DATA_LEN);
	int64_t timeout = min_u64(draft_gsd_number(loader, draft, GSD_C1_RESPONSE_TIMEOUT),
				  UINT16_MAX);

	dpv1->record_max = most ? min_u64(most, DP_RECORD_MAX) : DP_RECORD_MAX;
	dpv1->timeout_ns = timeout ? timeout * 10 * NS_PER_MS : DEFAULT_TIMEOUT_NS;
	read_records(loader, draft);
}
