/* Reads and writes a device's I&M records. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "base/text_file.h"
#include "dp/identification.h"
#include "tools/ctl/commands.h"
#include "tools/ctl/table.h"

static const struct field {
	unsigned int record, offset, size;
	enum {
		FIELD_TEXT,
		FIELD_NUMBER,
		FIELD_HEX,
		FIELD_RELEASE,
		FIELD_VERSION,
		FIELD_BYTES
	} form;
	const char *key;
	enum option_id option; /* that writes it; 0 for none */
} fields[] = {
	{ 0, 10, 2, FIELD_HEX, .key = "vendor_id" },
	{ 0, 12, 20, FIELD_TEXT, .key = "order_number" },
	{ 0, 32, 16, FIELD_TEXT, .key = "serial_number" },
	{ 0, 48, 2, FIELD_NUMBER, .key = "hardware_revision" },
	{ 0, 50, 4, FIELD_RELEASE, .key = "software_revision" },
	{ 0, 54, 2, FIELD_NUMBER, .key = "revision_counter" },
	{ 0, 56, 2, FIELD_HEX, .key = "profile_id" },
	{ 0, 58, 2, FIELD_HEX, .key = "profile_type" },
	{ 0, 60, 2, FIELD_VERSION, .key = "im_version" },
	{ 1, 10, 32, FIELD_TEXT, "function", OPTION_FUNCTION },
	{ 1, 42, 22, FIELD_TEXT, "location", OPTION_LOCATION },
	{ 2, 10, 16, FIELD_TEXT, "installed", OPTION_INSTALLED },
	{ 3, 10, 54, FIELD_TEXT, "descriptor", OPTION_DESCRIPTOR },
	{ 4, 10, 54, FIELD_BYTES, .key = "signature" },
};

struct device {
	int64_t slot;
	bool has[DP_IM_COUNT];
	uint8_t records[DP_IM_COUNT][DP_IM_SIZE];
};

static json_t *decode_text(struct arena *arena, const uint8_t *bytes, size_t size)
{
	struct text text = text_decode(bytes, strnlen((const char *)bytes, size));
	json_t *value = json_text(text_trim(arena, text.bytes));

	free(text.bytes);
	return value;
}

static json_t *decode(struct arena *arena, const struct field *field, const uint8_t *record)
{
	const uint8_t *bytes = record + field->offset;
	size_t used = field->size;

	switch (field->form) {
	case FIELD_TEXT:
		return decode_text(arena, bytes, field->size);
	case FIELD_RELEASE:
		return json_text(arena_printf(arena, "%c%u.%u.%u",
					      isgraph(bytes[0]) ? bytes[0] : '?', bytes[1],
					      bytes[2], bytes[3]));
	case FIELD_VERSION:
		return json_text(arena_printf(arena, "%u.%u", bytes[0], bytes[1]));
	case FIELD_BYTES:
		while (used && !bytes[used - 1])
			used--;
		return json_hex(bytes, used ? field->size : 0);
	default:
		return json_integer(bytes[0] << 8 | bytes[1]);
	}
}

/* Vendors disagree on the bits of I&M0's list of records, so each one is simply asked for. */
static int read_record(struct ctl *ctl, struct device *device, unsigned int record, bool needed)
{
	json_t *reply;
	int status = ctl_try(ctl, "ReadIdentification",
			     JSON_OBJECT({
				     { "slave", json_text(ctl->arguments[0]) },
				     { "slot", json_integer(device->slot) },
				     { "record", json_integer(record) },
			     }),
			     needed ? NULL : "Refused", &reply);

	device->has[record] = hex_parse(json_text_at(reply, "data"), device->records[record],
					DP_IM_SIZE) == DP_IM_SIZE;
	json_decref(reply);
	return status;
}

/* The record is read first, so that its other fields stay. */
static int write_record(struct ctl *ctl, struct device *device, unsigned int record)
{
	uint8_t bytes[DP_IM_CALL_SIZE + DP_IM_SIZE];
	bool wanted = false;
	json_t *reply;

	FOR_EACH(field, fields, ARRAY_SIZE(fields))
		wanted |= field->record == record && field->option &&
			  ctl_option(ctl, field->option);

	int status = wanted ? read_record(ctl, device, record, true) : EXIT_DONE;

	if (!wanted || status)
		return status;
	dp_im_call(record, bytes);
	memcpy(bytes + DP_IM_CALL_SIZE, device->records[record], DP_IM_SIZE);
	FOR_EACH(field, fields, ARRAY_SIZE(fields)) {
		const char *text = field->option ? ctl_option(ctl, field->option) : NULL;

		for (size_t i = 0; text && field->record == record && i < field->size; i++)
			bytes[DP_IM_CALL_SIZE + field->offset + i] = *text ? *text++ : ' ';
	}
	status = ctl_call(ctl, "WriteRecord",
			  JSON_OBJECT({
				  { "slave", json_text(ctl->arguments[0]) },
				  { "slot", json_integer(device->slot) },
				  { "index", json_integer(DP_IM_INDEX) },
				  { "data", json_hex(bytes, sizeof(bytes)) },
			  }),
			  &reply);
	json_decref(reply);
	return status;
}

static void show(struct ctl *ctl, const struct device *device)
{
	struct table table = { .alignment = "ll" };
	json_t *object = json_pack("{sI}", "slot", (json_int_t)device->slot);

	FOR_EACH(field, fields, ARRAY_SIZE(fields)) {
		json_t *value = device->has[field->record]
					? decode(&ctl->arena, field, device->records[field->record])
					: json_null();

		json_object_set_new(object, field->key, value);
		if (ctl->json || json_is_null(value))
			continue;
		table_cell(&table, "%s", field->key);
		if (json_is_string(value))
			table_cell(&table, "%s", json_string_value(value));
		else
			table_cell(&table, field->form == FIELD_HEX ? "0x%04llx" : "%lld",
				   json_integer_value(value));
	}
	if (ctl->json)
		ctl_print_json(json_incref(object));
	table_print(&table);
	json_decref(object);
}

static bool fits(const char *text, size_t size)
{
	for (const char *c = text; *c; c++)
		if (*c < ' ' || *c > '~')
			return false;
	return strlen(text) <= size;
}

int run_identify(struct ctl *ctl)
{
	struct device device = { 0 };
	int status = EXIT_DONE;

	if (ctl->argument_count > 1 &&
	    !ctl_number(ctl, ctl->arguments[1], "the slot", 0, DP_SLOT_MAX, &device.slot))
		return EXIT_USAGE;
	FOR_EACH(field, fields, ARRAY_SIZE(fields))
		if (field->option && ctl_option(ctl, field->option) &&
		    !fits(ctl_option(ctl, field->option), field->size))
			return ctl_usage(ctl, "--%s takes up to %u ASCII characters", field->key,
					 field->size);
	for (unsigned int record = 1; record < DP_IM_COUNT && !status; record++)
		status = write_record(ctl, &device, record);
	for (unsigned int record = 0; record < DP_IM_COUNT && !status; record++)
		status = read_record(ctl, &device, record, record == 0);
	if (!status)
		show(ctl, &device);
	return status;
}
