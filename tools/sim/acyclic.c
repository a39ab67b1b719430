/* The numbers here are written out on purpose, so that a wrong constant in the master shows. */
#include "tools/sim/acyclic.h"

#include <string.h>

#include "tools/sim/parameters.h"
#include "tools/sim/slave.h"

static void put_text(uint8_t *field, size_t size, const char *text)
{
	memset(field, ' ', size);
	memcpy(field, text, min_u64(strlen(text), size)); /* NOLINT(*-not-null-terminated-result) */
}

void sim_identify(const struct plan_slave *model, uint8_t im[SIM_IM_COUNT][SIM_IM_SIZE])
{
	/* Hardware 1, software V1.2.3, no changes, no profile, I&M 1.1, records 1 to 4. */
	static const uint8_t tail[] = { 0, 1, 'V', 1, 2, 3, 0, 0, 0xf6, 0, 0, 0, 1, 1, 0, 0x1e };
	const char *order = model->gsd ? gsd_text(&model->gsd->station, GSD_ORDER_NUMBER) : "";
	char serial[17];

	snprintf(serial, sizeof(serial), "SIM-%03u", model->settings->address);
	memset(im, 0, SIM_IM_COUNT * SIM_IM_SIZE);
	im[0][10] = im[0][11] = 0xff;
	put_text(im[0] + 12, 20, *order ? order : "profibus-sim");
	put_text(im[0] + 32, 16, serial);
	memcpy(im[0] + 48, tail, sizeof(tail));
	for (size_t record = 1; record <= 3; record++)
		put_text(im[record] + 10, 54, "");
}

static struct sim_record *find_record(struct sim_records *records, uint8_t slot, uint8_t index)
{
	FOR_EACH(record, records->items, records->count)
		if (record->slot == slot && record->index == index)
			return record;
	return NULL;
}

/* These return an error code, or 0. */

static uint8_t call_im(struct sim_slave *slave, const uint8_t *data, size_t length)
{
	unsigned int record = length >= 4 ? (data[2] << 8 | data[3]) - 65000U : 0;

	slave->channel.called = 0;
	if (length != 4 && length != 4 + SIM_IM_SIZE)
		return 0xb1;
	if (data[0] != 8 || record >= SIM_IM_COUNT ||
	    !sim_declares(slave->model, GSD_IDENT_MAINTENANCE_SUPP))
		return 0xb0;
	if (length > 4 && record == 0)
		return 0xb6;
	memcpy(slave->device.im[record], data + 4, length - 4);
	slave->channel.called = length == 4 ? (int)record + 1 : 0;
	return 0;
}

static uint8_t write_record(struct sim_slave *slave, const uint8_t *pdu, size_t size)
{
	struct sim_records *records = &slave->records;
	struct sim_record *record = find_record(records, pdu[1], pdu[2]);
	int64_t most = slave->model->gsd
			       ? gsd_number(&slave->model->gsd->station, GSD_C1_MAX_DATA_LEN)
			       : 0;

	if (pdu[3] != size - 4 || (most && pdu[3] > most))
		return 0xb1;
	if (pdu[2] == 255)
		return call_im(slave, pdu + 4, pdu[3]);
	if (pdu[2] == 254)
		return 0xb6;
	if (!record && records->count == SIM_RECORDS_MAX)
		return 0xc3;
	record = record ? record : &records->items[records->count++];
	*record = (struct sim_record){ pdu[1], .index = pdu[2] };
	dp_bytes_set(&record->data, pdu + 4, pdu[3]);
	return 0;
}

static uint8_t read_record(struct sim_slave *slave, const uint8_t *pdu, struct dp_bytes *answer)
{
	const struct sim_record *record = find_record(&slave->records, pdu[1], pdu[2]);
	int called = slave->channel.called;

	if (pdu[2] == 255 && !called)
		return 0xb5;
	if (pdu[2] == 255) {
		dp_bytes_append(answer, (uint8_t[]){ 8, 0, 0xfd, 0xe7 + called }, 4);
		dp_bytes_append(answer, slave->device.im[called - 1], SIM_IM_SIZE);
		slave->channel.called = 0;
	} else if (record) {
		dp_bytes_append(answer, record->data.bytes, record->data.length);
	} else {
		return 0xb0;
	}
	answer->bytes[3] = min_u64(answer->length - 4, pdu[3]);
	answer->length = 4 + answer->bytes[3];
	return 0;
}

static uint8_t acknowledge(struct sim_slave *slave, const uint8_t *pdu)
{
	struct sim_channel *channel = &slave->channel;

	FOR_EACH(alarm, channel->alarms, channel->alarm_count) {
		if (alarm->stage != SIM_ALARM_FETCHED || alarm->block[1] != pdu[2] ||
		    alarm->block[2] != pdu[1] || alarm->block[3] != pdu[3])
			continue;
		memmove(alarm, alarm + 1,
			(channel->alarms + --channel->alarm_count - alarm) * sizeof(*alarm));
		slave->counts.alarms_acknowledged++;
		return 0;
	}
	slave->counts.violations++;
	return 0xb5;
}

static bool has_slot(const struct sim_slave *slave, uint8_t slot)
{
	struct gsd_span span;

	return slot == 0 || plan_slot_data(slave->model, slot, DP_INPUT, &span);
}

static void start_job(struct sim_slave *slave, const struct fdl_frame *request, struct sim_job *job)
{
	uint8_t pdu[DP_DATA_MAX] = { 0 }, error = 0xa9;

	memcpy(pdu, request->data, request->length);
	dp_bytes_set(&job->answer, pdu, 4);
	if (pdu[0] == 0x5c && request->length == 4)
		error = acknowledge(slave, pdu);
	else if (request->dsap == 51 && request->length >= 4 && !has_slot(slave, pdu[1]))
		error = 0xb2;
	else if (request->dsap == 51 && request->length >= 4 && pdu[0] == 0x5f)
		error = write_record(slave, pdu, request->length);
	else if (request->dsap == 51 && request->length == 4 && pdu[0] == 0x5e)
		error = read_record(slave, pdu, &job->answer);
	if (error)
		dp_bytes_set(&job->answer, (uint8_t[]){ pdu[0] | 0x80, 0x80, error, 0 }, 4);
	job->polls_left = slave->device.record_delay;
}

bool sim_acyclic_serve(struct sim_slave *slave, const struct fdl_frame *request,
		       struct dp_bytes *answer)
{
	struct sim_job *job = &slave->channel.jobs[request->dsap == 50];

	if (slave->state != SIM_DATA_EXCHANGE || request->source != slave->master ||
	    !slave->model->has_dpv1_status || !(slave->prm.bytes[7] & 0x80) ||
	    (request->dsap == 50 && !sim_declares(slave->model, GSD_EXTRA_ALARM_SAP_SUPP)))
		return false;
	if (request->length) {
		slave->counts.violations += job->answer.length > 0;
		start_job(slave, request, job);
	} else if (job->polls_left) {
		job->polls_left--;
	} else {
		*answer = job->answer;
		job->answer.length = 0;
	}
	return true;
}

/* Its bit in DPV1_Status_2. */
static uint8_t class_of(uint8_t type)
{
	static const uint8_t bits[] = { 0, 0x20, 0x40, 0x80, 0x80, 0x08, 0x04 };

	return type < sizeof(bits) ? bits[type] : type >= 32 && type < 127 ? 0x10 : 0;
}

bool sim_alarm_raise(struct sim_slave *slave, uint8_t type, uint8_t slot,
		     const struct dp_bytes *data)
{
	struct sim_channel *channel = &slave->channel;
	bool numbered = slave->prm.bytes[9] & 0x07;

	if (slave->state != SIM_DATA_EXCHANGE || !slave->model->has_dpv1_status ||
	    !(slave->prm.bytes[7] & 0x80) || !(slave->prm.bytes[8] & class_of(type)) ||
	    channel->alarm_count == SIM_ALARMS_MAX)
		return false;

	struct sim_alarm *alarm = &channel->alarms[channel->alarm_count++];

	*alarm = (struct sim_alarm){ { 4 + data->length, type, slot,
				       (numbered ? channel->sequence++ << 3 : 0) | (type == 1) },
				     SIM_ALARM_WAITING };
	memcpy(alarm->block + 4, data->bytes, data->length);
	return true;
}

void sim_alarm_advance(struct sim_slave *slave)
{
	static const uint8_t depths[] = { 0, 2, 4, 8, 12, 16, 24, 32 };
	unsigned int depth = depths[slave->prm.bytes[9] & 0x07], open = 0, open_classes = 0;

	FOR_EACH(alarm, slave->channel.alarms, slave->channel.alarm_count) {
		uint8_t class = class_of(alarm->block[1]);

		if (alarm->stage == SIM_ALARM_WAITING &&
		    (depth ? open < depth : !(open_classes & class))) {
			alarm->stage = SIM_ALARM_SHOWN;
			slave->diagnosis_changed = true;
		}
		if (alarm->stage != SIM_ALARM_FETCHED)
			return;
		open++;
		open_classes |= class;
	}
}

void sim_alarm_fetch(struct sim_slave *slave, struct dp_bytes *diagnosis)
{
	const struct sim_alarm *newest = NULL;

	/* As in a chip's buffer, the last one stays in the diagnosis while it is open. */
	FOR_EACH(alarm, slave->channel.alarms, slave->channel.alarm_count) {
		if (alarm->stage == SIM_ALARM_WAITING)
			break;
		alarm->stage = SIM_ALARM_FETCHED;
		newest = alarm;
	}
	if (newest && diagnosis->length + newest->block[0] <= DP_DATA_MAX)
		dp_bytes_append(diagnosis, newest->block, newest->block[0]);
}
