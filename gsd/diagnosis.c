#include "gsd/diagnosis.h"

#include <string.h>

#include "base/hex.h"
#include "base/text.h"
#include "dp/dpv1.h"

struct explainer {
	const struct gsd_diag_context *context;
	struct arena *arena;
	struct gsd_diag_messages messages;
};

static const struct {
	enum dp_diag_flag flag;
	const char *text;
} flag_texts[] = {
	{ DP_DIAG_NON_EXISTENT, "the station does not answer (Station_Non_Existent)" },
	{ DP_DIAG_NOT_READY, "not ready for data exchange (Station_Not_Ready)" },
	{ DP_DIAG_CFG_FAULT,
	  "configuration fault: the identifiers do not match the station (Cfg_Fault)" },
	{ DP_DIAG_EXT_DIAG, "the station reports a fault (Ext_Diag)" },
	{ DP_DIAG_NOT_SUPPORTED, "a requested function is not supported (Not_Supported)" },
	{ DP_DIAG_INVALID_RESPONSE, "invalid response (Invalid_Slave_Response)" },
	{ DP_DIAG_PRM_FAULT, "parameter fault: the parameters were refused (Prm_Fault)" },
	{ DP_DIAG_MASTER_LOCK, "locked by another master (Master_Lock)" },
	{ DP_DIAG_PRM_REQ, "the station needs parameters (Prm_Req)" },
	{ DP_DIAG_STATIC, "static diagnosis: the station has no valid data (Stat_Diag)" },
	{ DP_DIAG_FREEZE_MODE, "the inputs are frozen (Freeze_Mode)" },
	{ DP_DIAG_SYNC_MODE, "the outputs wait for sync (Sync_Mode)" },
	{ DP_DIAG_DEACTIVATED, "deactivated (Deactivated)" },
	{ DP_DIAG_OVERFLOW, "there is more diagnosis than fits (Ext_Diag_Overflow)" },
};

static const char *const channel_errors[] = {
	NULL,
	"short circuit",
	"undervoltage",
	"overvoltage",
	"overload",
	"overtemperature",
	"wire break",
	"upper limit exceeded",
	"lower limit exceeded",
	"error",
};

PRINTF_LIKE(3)
static void say(struct explainer *explainer, const char *help, const char *format, ...)
{
	struct gsd_diag_messages *messages = &explainer->messages;
	va_list arguments;

	va_start(arguments, format);
	const char *text = arena_vprintf(explainer->arena, format, arguments);

	va_end(arguments);
	*ARENA_APPEND(explainer->arena, messages->items,
		      messages->count) = (struct gsd_diag_message){ text, .help = help };
}

static const struct gsd_placed_module *module_of(const struct gsd_diag_context *context,
						 unsigned int identifier)
{
	if (context->layout)
		FOR_EACH(placed, context->layout->modules, context->layout->module_count)
			if (identifier - placed->first_identifier <
			    placed->pick.module->sum.identifiers)
				return placed;
	return NULL;
}

const char *gsd_describe_identifier(const struct gsd_diag_context *context, unsigned int identifier,
				    struct arena *arena)
{
	const struct gsd_placed_module *placed = module_of(context, identifier);

	if (!placed)
		return arena_printf(arena, "slot %u", identifier + 1);
	return arena_printf(arena, "slot %u (%s)", placed->slot,
			    text_trim(arena, placed->pick.module->name));
}

const char *gsd_dpv1_block_name(unsigned int type, struct arena *arena)
{
	static const struct {
		enum dp_dpv1_block_type type;
		const char *name;
	} names[] = {
		{ DP_ALARM_DIAGNOSTIC, "diagnostic alarm" },
		{ DP_ALARM_PROCESS, "process alarm" },
		{ DP_ALARM_PULL, "pull alarm" },
		{ DP_ALARM_PLUG, "plug alarm" },
		{ DP_ALARM_STATUS, "status alarm" },
		{ DP_ALARM_UPDATE, "update alarm" },
		{ DP_STATUS_MESSAGE, "status message" },
		{ DP_STATUS_MODULE, "module status" },
		{ DP_STATUS_DXB_LINK, "slave-to-slave link status" },
		{ DP_STATUS_PRM_CMD_ACK, "PrmCmd acknowledgement" },
		{ DP_STATUS_REDUNDANCY, "redundancy state" },
	};

	FOR_EACH(entry, names, ARRAY_SIZE(names))
		if (entry->type == type)
			return entry->name;
	return arena_printf(arena, "manufacturer %s %u", type & DP_STATUS_BIT ? "status" : "alarm",
			    type);
}

static bool all_zero(const uint8_t *bytes, size_t count)
{
	while (count && !bytes[count - 1])
		count--;
	return !count;
}

static bool text_applies(const struct gsd_diag_text *text, const struct dp_diag_block *block)
{
	unsigned int value = 0;

	if (text->last_bit >= 8 * block->length)
		return false;
	for (unsigned int bit = text->last_bit + 1; bit-- > text->first_bit;)
		value = value << 1 | (block->data[bit / 8] >> bit % 8 & 1);
	return value == text->value;
}

/* Bits count from the byte after the header, with or without a type. True if any text fits. */
static bool say_texts(struct explainer *explainer, const struct dp_diag_block *block, int type,
		      const char *prefix)
{
	const struct gsd *gsd = explainer->context->gsd;
	size_t before = explainer->messages.count;

	if (gsd)
		FOR_EACH(text, gsd->diag_texts, gsd->diag_text_count)
			if (text->kind != GSD_DIAG_CHANNEL && text->type == type &&
			    text_applies(text, block))
				say(explainer, text->text ? text->help : NULL, "%s%s", prefix,
				    text_trim(explainer->arena,
					      text->text ? text->text : text->help));
	return explainer->messages.count > before;
}

static bool has_texts(const struct gsd *gsd, int type)
{
	if (gsd)
		FOR_EACH(text, gsd->diag_texts, gsd->diag_text_count)
			if (text->kind != GSD_DIAG_CHANNEL && text->type == type)
				return true;
	return false;
}

static bool is_dpv1_block(const struct gsd_diag_context *context, const struct dp_diag_block *block)
{
	const struct gsd *gsd = context->gsd;

	if (block->length < DP_DIAG_DPV1_HEAD_SIZE || !(block->data[0] & ~DP_STATUS_BIT))
		return false;
	if (context->dpv1 || has_texts(gsd, block->data[0]))
		return true;
	/* Many DP-V1 slaves send status blocks even when they are run as DP-V0. */
	return block->data[0] & DP_STATUS_BIT && gsd && gsd_number(&gsd->station, GSD_DPV1_SLAVE);
}

static void explain_module_status(struct explainer *explainer, const struct dp_diag_block *block)
{
	static const char *const states[] = { NULL, "module fault", "wrong module", "no module" };
	const uint8_t *data = block->data + DP_DIAG_DPV1_HEAD_SIZE;

	for (unsigned int i = 0; i < 4 * (block->length - DP_DIAG_DPV1_HEAD_SIZE); i++) {
		const char *state = states[data[i / 4] >> 2 * (i % 4) & 3];

		if (state)
			say(explainer, NULL, "%s: %s",
			    gsd_describe_identifier(explainer->context, i, explainer->arena),
			    state);
	}
}

static void explain_dpv1_block(struct explainer *explainer, const struct dp_diag_block *block)
{
	static const char *const changes[] = { "", " appears", " is gone",
					       " is gone, but other faults remain" };
	struct arena *arena = explainer->arena;
	unsigned int type = block->data[0], slot = block->data[1];
	const uint8_t *data = block->data + DP_DIAG_DPV1_HEAD_SIZE;
	size_t length = block->length - DP_DIAG_DPV1_HEAD_SIZE;
	const char *change = changes[block->data[2] & DP_SPECIFIER_CHANGE];
	const char *what = arena_printf(
		arena, "%s: %s%s",
		slot ? gsd_describe_identifier(explainer->context, slot - 1, arena) : "station",
		gsd_dpv1_block_name(type, arena), change);
	const char *prefix = arena_printf(arena, "%s: ", what);

	if (type == DP_STATUS_MODULE) {
		explain_module_status(explainer, block);
		say_texts(explainer, block, (int)type, "");
		return;
	}
	/* Files older than UnitDiagType describe a status block with plain Unit_Diag_Bit. */
	if (say_texts(explainer, block, (int)type, prefix) ||
	    (type & DP_STATUS_BIT && !has_texts(explainer->context->gsd, (int)type) &&
	     say_texts(explainer, block, GSD_DIAG_UNTYPED, prefix)))
		return;
	if (!all_zero(data, length))
		say(explainer, NULL, "%s%s", prefix, hex_format(arena, data, length));
	else if (*change || !(type & DP_STATUS_BIT))
		say(explainer, NULL, "%s", what);
}

static void explain_device_block(struct explainer *explainer, const struct dp_diag_block *block)
{
	if (is_dpv1_block(explainer->context, block))
		explain_dpv1_block(explainer, block);
	else if (!say_texts(explainer, block, GSD_DIAG_UNTYPED, "") &&
		 !all_zero(block->data, block->length))
		say(explainer, NULL, "device diagnosis: %s",
		    hex_format(explainer->arena, block->data, block->length));
}

static void explain_identifier_block(struct explainer *explainer, const struct dp_diag_block *block)
{
	for (unsigned int i = 0; i < 8 * block->length; i++)
		if (block->data[i / 8] >> i % 8 & 1)
			say(explainer, NULL, "%s reports a fault",
			    gsd_describe_identifier(explainer->context, i, explainer->arena));
}

/* A module's own text goes before the station's. */
static const struct gsd_diag_text *find_channel_text(const struct gsd_diag_context *context,
						     struct dp_diag_channel channel)
{
	const struct gsd_placed_module *placed = module_of(context, channel.identifier);
	const struct gsd_diag_text *found = NULL;

	if (context->gsd)
		FOR_EACH(text, context->gsd->diag_texts, context->gsd->diag_text_count)
			if (text->kind == GSD_DIAG_CHANNEL && text->value == channel.error &&
			    text->text &&
			    (!text->module ||
			     (placed && text->module == placed->pick.module->position)))
				found = text;
	return found;
}

static void explain_channel_block(struct explainer *explainer, const struct dp_diag_block *block)
{
	static const char *const directions[] = { "", "input ", "output ", "input/output " };
	struct dp_diag_channel channel = dp_diag_channel(block);
	const struct gsd_diag_text *text = find_channel_text(explainer->context, channel);
	const char *error = channel.error < ARRAY_SIZE(channel_errors)
				    ? channel_errors[channel.error]
				    : NULL;

	if (text)
		error = text_trim(explainer->arena, text->text);
	else if (!error)
		error = arena_printf(explainer->arena, "error type %u", channel.error);
	say(explainer, text ? text->help : NULL, "%s, %schannel %u: %s",
	    gsd_describe_identifier(explainer->context, channel.identifier, explainer->arena),
	    directions[channel.direction], channel.channel, error);
}

static void explain_block(struct explainer *explainer, const struct dp_diag_block *block)
{
	static const char *const kinds[] = { "device", "identifier", "channel" };
	const char *bytes = hex_format(explainer->arena, block->data - 1, block->length + 1);

	if (block->condition == DP_DIAG_TRUNCATED)
		say(explainer, NULL,
		    "truncated %s block at byte %zu, with %zu of its %zu bytes: %s",
		    kinds[block->kind], block->offset, block->length + 1, block->declared_size,
		    bytes);
	else if (block->condition == DP_DIAG_ZERO_LENGTH &&
		 !all_zero(block->data - 1, block->length + 1))
		say(explainer, NULL, "malformed block at byte %zu, with a length of 0: %s",
		    block->offset, bytes);
	else if (block->condition == DP_DIAG_ZERO_LENGTH)
		return;
	else if (block->kind == DP_DIAG_DEVICE)
		explain_device_block(explainer, block);
	else if (block->kind == DP_DIAG_IDENTIFIER)
		explain_identifier_block(explainer, block);
	else if (block->kind == DP_DIAG_CHANNEL)
		explain_channel_block(explainer, block);
	else
		say(explainer, NULL, "revision number %u", block->number);
}

struct gsd_diag_messages gsd_diagnosis_explain(const struct gsd_diag_context *context,
					       const uint8_t *bytes, size_t count,
					       struct arena *arena)
{
	struct explainer explainer = { context, .arena = arena };
	struct dp_diag_header header = { 0 };
	struct dp_diag_block block;

	if (count && !dp_diag_parse_header(bytes, count, &header))
		say(&explainer, NULL, "truncated diagnosis, with %zu of the 6 standard bytes: %s",
		    count, hex_format(arena, bytes, count));
	FOR_EACH(entry, flag_texts, ARRAY_SIZE(flag_texts))
		if (header.flags & entry->flag)
			say(&explainer, NULL, "%s", entry->text);
	FOR_EACH(message, explainer.messages.items, explainer.messages.count)
		message->standard = true;
	for (size_t offset = DP_DIAG_HEADER_SIZE;
	     dp_diag_next_block(bytes, count, &offset, &block);) {
		size_t first = explainer.messages.count;
		struct dp_alarm alarm;

		explain_block(&explainer, &block);
		for (; first < explainer.messages.count && dp_alarm_parse(&block, &alarm); first++)
			explainer.messages.items[first].alarm_type = alarm.type;
	}
	return explainer.messages;
}
