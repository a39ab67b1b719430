#include "config/keys.h"

#include "dp/data_types.h"
#include "dp/dpv1.h"
#include "dp/set_prm.h"
#include "dp/settings.h"

#define TABLE(what, keys)                           \
	{                                           \
		what, keys, ARRAY_SIZE(keys), false \
	}
#define RANGE(low, high) .min = (low), .max = (high)
#define CHOICES(names) .type = KEY_CHOICE, .choices = (names), .max = ARRAY_SIZE(names) - 1
#define SECTION(keys) .type = KEY_SECTION, .table = &(keys)

/* In the order of enum rs485_mode. */
static const char *const rs485_names[] = { "keep", "off", "on", "rts-high", "rts-low" };

static const char *const alarm_names[] = { "diagnostic", "process", "pull-plug",
					   "status",	 "update",  "manufacturer" };
static const char *const alarm_mode_names[] = { "type", "sequence" };
static const char *const alarm_ack_names[] = { "daemon", "application" };

static const struct key root[ROOT_KEY_COUNT] = {
	[ROOT_BUS] = { "bus", "The port and this master.", SECTION(bus_keys), .required = true },
	[ROOT_SLAVES] = { "slaves", "The slaves, in polling order.", SECTION(slave_keys),
			  .shape = KEY_LIST },
	[ROOT_TEMPLATES] = { "templates", "A place for anchors; it has no effect by itself.",
			     .type = KEY_ANYTHING },
};

static const struct key bus[BUS_KEY_COUNT] = {
	[BUS_DEVICE] = { "device", "The serial port, such as /dev/ttyUSB0.", KEY_TEXT,
			 .required = true },
	[BUS_BAUD] = { "baud", "The baud rate, such as 19200 or 1.5M.", KEY_BAUD,
		       .required = true },
	[BUS_ADDRESS] = { "address", "This master's address; default 1.", KEY_INTEGER,
			  RANGE(0, DP_ADDRESS_MAX) },
	[BUS_MODE] = { "mode", "The mode at the start; default operate.", CHOICES(dp_mode_names) },
	[BUS_CYCLE] = { "cycle", "An equidistant cycle time; default as fast as the slaves allow.",
			KEY_DURATION, RANGE(10 * NS_PER_US, 60 * NS_PER_S) },
	[BUS_ADAPTER_LATENCY] = { "adapter_latency",
				  "How long host and adapter may delay a reply; default by the "
				  "kind of port.",
				  KEY_DURATION, RANGE(0, 10 * NS_PER_S) },
	[BUS_RETRIES] = { "retries", "Repeats of an unanswered request; default by the baud rate.",
			  KEY_INTEGER, RANGE(0, 15) },
	[BUS_AUTO_CLEAR] = { "auto_clear", "Fall to CLEAR when a slave drops out; default false.",
			     .type = KEY_BOOLEAN },
	[BUS_DATA_CONTROL_TIME] = { "data_control_time",
				    "How long auto_clear waits; default six watchdog times.",
				    KEY_DURATION, RANGE(10 * NS_PER_MS, 3600 * NS_PER_S) },
	[BUS_MIN_SLAVE_INTERVAL] = { "min_slave_interval",
				     "The least time between two polls of a slave; default from "
				     "the GSD files.",
				     KEY_DURATION, RANGE(0, 10 * NS_PER_S) },
	[BUS_MULTI_MASTER] = { "multi_master", "Share the bus with other masters; default false.",
			       .type = KEY_BOOLEAN },
	[BUS_OTHER_MASTERS] = { "other_masters",
				"The other masters' share of a token rotation; default as much as "
				"ours.",
				KEY_DURATION, RANGE(NS_PER_US, 60 * NS_PER_S) },
	[BUS_GSD_PATH] = { "gsd_path", "Folders with GSD files, searched after this file's own.",
			   KEY_TEXT, .shape = KEY_LIST },
	[BUS_MASTER_GSD] = { "master_gsd",
			     "A master's GSD file, for Trdy, Tset, Tqui, Tsdi and its limits.",
			     .type = KEY_TEXT },
	[BUS_CABLE_LENGTH] = { "cable_length",
			       "The longest path between two stations, such as 200m.", KEY_METRES,
			       RANGE(0, 100000) },
	[BUS_REPEATERS] = { "repeaters", "The repeaters on that path.", KEY_INTEGER, RANGE(0, 32) },
	[BUS_RS485] = { "rs485", "The kernel's RS-485 direction control; default keep.",
			CHOICES(rs485_names) },
	[BUS_LOW_LATENCY] = { "low_latency", "Ask the driver for low latency; default true.",
			      .type = KEY_BOOLEAN },
	[BUS_PRIORITY] = { "priority",
			   "The bus thread's SCHED_FIFO priority, or 0 for none; default 50, or 0 "
			   "with busy_poll.",
			   KEY_INTEGER, RANGE(0, 99) },
	[BUS_CPU] = { "cpu", "Pin the bus thread to this processor, counted from 0.", KEY_INTEGER,
		      RANGE(0, 1023) },
	[BUS_BUSY_POLL] = { "busy_poll",
			    "Never sleep, and so use a whole processor; default false.",
			    .type = KEY_BOOLEAN },
	[BUS_TIMING] = { "timing", "Overrides for the bus parameters, in bit times.",
			 SECTION(timing_keys) },
};

static const struct key timing[TIMING_KEY_COUNT] = {
	[TIMING_TSET] = { "tset", "Setup time.", KEY_INTEGER, RANGE(1, 494) },
	[TIMING_TQUI] = { "tqui", "Quiet time of transmitters and repeaters.", KEY_INTEGER,
			  RANGE(0, 31) },
	[TIMING_TRDY] = { "trdy", "Time until this master can receive after sending.", KEY_INTEGER,
			  RANGE(0, 255) },
	[TIMING_TSDI] = { "tsdi", "This master's own delay between telegrams.", KEY_INTEGER,
			  RANGE(0, 16383) },
	[TIMING_TTD] = { "ttd", "Line delay, one way.", KEY_INTEGER, RANGE(0, 16383) },
	[TIMING_MIN_TSDR] = { "min_tsdr", "The least time that a slave waits before it replies.",
			      KEY_INTEGER, RANGE(11, 255) },
	[TIMING_MAX_TSDR] = { "max_tsdr", "The longest time that a slave takes to reply.",
			      KEY_INTEGER, RANGE(12, 1023) },
	[TIMING_TID1] = { "tid1", "Idle time after a reply or a token.", KEY_INTEGER,
			  RANGE(1, 65535) },
	[TIMING_TID2] = { "tid2", "Idle time after a broadcast.", KEY_INTEGER, RANGE(1, 65535) },
	[TIMING_TSLOT] = { "tslot", "Slot time.", KEY_INTEGER, RANGE(1, 65535) },
	[TIMING_TTO] = { "tto", "Silence after which this master claims the token.", KEY_INTEGER,
			 RANGE(1, 16776960) },
	[TIMING_TTR] = { "ttr", "Target rotation time.", KEY_INTEGER, RANGE(256, 16776960) },
	[TIMING_HSA] = { "hsa", "The highest address of any master; default 126.", KEY_INTEGER,
			 RANGE(1, 126) },
	[TIMING_GAP_FACTOR] = { "gap_factor",
				"Ttr periods between searches for new masters; default 10.",
				KEY_INTEGER, RANGE(1, 100) },
};

static const struct key slave[SLAVE_KEY_COUNT] = {
	[SLAVE_NAME] = { "name",
			 "What commands and the log call it; default slave and its address.",
			 .type = KEY_TEXT },
	[SLAVE_ADDRESS] = { "address", "Its bus address.", KEY_INTEGER, RANGE(0, DP_ADDRESS_MAX),
			    .required = true },
	[SLAVE_GSD] = { "gsd", "Its GSD file.", .type = KEY_TEXT },
	[SLAVE_MODULES] = { "modules", "Its modules, in slot order.", SECTION(module_keys),
			    .shape = KEY_LIST },
	[SLAVE_PARAMETERS] = { "parameters", "The station's parameters, by GSD name.",
			       .type = KEY_PARAMETERS },
	[SLAVE_IDENT] = { "ident", "Its ident number, such as 0x4224.", KEY_INTEGER,
			  RANGE(0, UINT16_MAX) },
	[SLAVE_CHK_CFG] = { "chk_cfg", "Raw identifier bytes.", KEY_BYTES, RANGE(1, DP_DATA_MAX) },
	[SLAVE_USER_PRM] = { "user_prm", "Raw user parameter bytes.", KEY_BYTES,
			     RANGE(0, DP_USER_PRM_MAX) },
	[SLAVE_EXT_PRM] = { "ext_prm", "Raw parameter bytes for SAP 53.", KEY_BYTES,
			    RANGE(1, DP_DATA_MAX) },
	[SLAVE_WATCHDOG_FACTORS] = { "watchdog_factors", "The watchdog as its two raw bytes.",
				     KEY_BYTES, RANGE(2, 2) },
	[SLAVE_MIN_TSDR] = { "min_tsdr", "The raw byte in its Set_Prm; default the bus's.",
			     KEY_INTEGER, RANGE(0, 255) },
	[SLAVE_ENABLED] = { "enabled", "Poll it from the start; default true.",
			    .type = KEY_BOOLEAN },
	[SLAVE_WATCHDOG] = { "watchdog",
			     "Silence after which it makes its outputs safe, or off; default "
			     "computed.",
			     KEY_DURATION_OR_OFF, RANGE(NS_PER_MS, 650250 * NS_PER_MS) },
	[SLAVE_GROUPS] = { "groups", "Its groups for sync and freeze.", KEY_INTEGER,
			   RANGE(1, DP_GROUP_COUNT), .shape = KEY_LIST },
	[SLAVE_SYNC] = { "sync", "Ask for Sync mode; default as the GSD supports it.",
			 .type = KEY_BOOLEAN },
	[SLAVE_FREEZE] = { "freeze", "Ask for Freeze mode; default as the GSD supports it.",
			   .type = KEY_BOOLEAN },
	[SLAVE_DPV1] = { "dpv1", "Run it as a DP-V1 slave; default from the GSD.",
			 .type = KEY_BOOLEAN },
	[SLAVE_ALARMS] = { "alarms", "The alarms to enable; default as the GSD presets them.",
			   CHOICES(alarm_names), .shape = KEY_LIST },
	[SLAVE_ALARM_MODE] = { "alarm_mode",
			       "One open alarm of each type, or as many as the GSD allows.",
			       CHOICES(alarm_mode_names) },
	[SLAVE_ALARM_ACK] = { "alarm_ack", "Who acknowledges its alarms; default daemon.",
			      CHOICES(alarm_ack_names) },
	[SLAVE_EXTRA_ALARM_SAP] = { "extra_alarm_sap",
				    "Acknowledge through SAP 50; default as the GSD supports it.",
				    .type = KEY_BOOLEAN },
	[SLAVE_RECORDS] = { "records", "Records to write after each start-up, in this order.",
			    SECTION(record_keys), .shape = KEY_LIST },
	[SLAVE_LINKS] = { "links", "Other slaves' inputs that it takes from the bus.",
			  SECTION(link_keys), .shape = KEY_LIST },
	[SLAVE_ISOCHRONOUS] = { "isochronous", "Run it in step with the cycle; default false.",
				.type = KEY_BOOLEAN },
	[SLAVE_PUBLISHER] = { "publisher",
			      "Let it publish its inputs to other slaves; default if one links to "
			      "it.",
			      .type = KEY_BOOLEAN },
	[SLAVE_SAFE_OUTPUTS] = { "safe_outputs",
				 "Its outputs until a client writes them; default zeros.",
				 KEY_BYTES, RANGE(0, DP_DATA_MAX) },
	[SLAVE_TAGS] = { "tags", "Typed names for parts of its data.", SECTION(tag_keys),
			 .shape = KEY_NAMED },
};

static const struct key module[MODULE_KEY_COUNT] = {
	[MODULE_NAME] = { "module",
			  "Its name in the GSD, a unique part of that, or its reference number.",
			  KEY_TEXT, .required = true },
	[MODULE_REPEAT] = { "repeat", "How many of it follow each other; default 1.", KEY_INTEGER,
			    RANGE(1, DP_DATA_MAX) },
	[MODULE_SLOT] = { "slot", "Its slot; default the next.", KEY_INTEGER, RANGE(0, 255) },
	[MODULE_PARAMETERS] = { "parameters", "Its parameters, by GSD name.",
				.type = KEY_PARAMETERS },
};

static const struct key record[RECORD_KEY_COUNT] = {
	[RECORD_SLOT] = { "slot", "Default 0, the station itself.", KEY_INTEGER,
			  RANGE(0, DP_SLOT_MAX) },
	[RECORD_INDEX] = { "index", "The record's number.", KEY_INTEGER, RANGE(0, 255),
			   .required = true },
	[RECORD_DATA] = { "data", "Its bytes.", KEY_BYTES, RANGE(0, DP_RECORD_MAX),
			  .required = true },
};

static const struct key link[LINK_KEY_COUNT] = {
	[LINK_FROM] = { "from", "The publisher's name or address.", KEY_TEXT, .required = true },
	[LINK_INPUT] = { "input", "The offset in the publisher's inputs; default 0.", KEY_INTEGER,
			 RANGE(0, DP_DATA_MAX - 1) },
	[LINK_LENGTH] = { "length", "How many bytes.", KEY_INTEGER, RANGE(1, DP_DATA_MAX),
			  .required = true },
	[LINK_SLOT] = { "slot", "The slot whose outputs they become.", KEY_INTEGER,
			RANGE(0, DP_SLOT_MAX) },
	[LINK_OUTPUT] = { "output", "The offset in that slot's outputs; default 0.", KEY_INTEGER,
			  RANGE(0, DP_DATA_MAX - 1) },
};

static const struct key tag[TAG_KEY_COUNT] = {
	[TAG_INPUT] = { "input", "Its byte offset in the inputs.", KEY_INTEGER,
			RANGE(0, DP_DATA_MAX - 1) },
	[TAG_OUTPUT] = { "output", "Its byte offset in the outputs.", KEY_INTEGER,
			 RANGE(0, DP_DATA_MAX - 1) },
	[TAG_SLOT] = { "slot", "Count the offset from this slot's data.", KEY_INTEGER,
		       RANGE(0, 255) },
	[TAG_BIT] = { "bit", "One bit of the byte or integer; 0 is the lowest.", KEY_INTEGER,
		      RANGE(0, 31) },
	[TAG_TYPE] = { "type", "Default uint8.", CHOICES(dp_data_type_names) },
	[TAG_SCALE] = { "scale", "The value is raw x scale + offset; default 1.",
			.type = KEY_REAL },
	[TAG_OFFSET] = { "offset", "Default 0.", .type = KEY_REAL },
	[TAG_UNIT] = { "unit", "Shown after the value.", .type = KEY_TEXT },
};

const struct key_table root_keys = TABLE("the file", root);
const struct key_table bus_keys = TABLE("bus", bus);
const struct key_table timing_keys = TABLE("timing", timing);
const struct key_table slave_keys = TABLE("a slave", slave);
const struct key_table module_keys = { "a module", module, ARRAY_SIZE(module), true };
const struct key_table record_keys = TABLE("a record", record);
const struct key_table link_keys = TABLE("a link", link);
const struct key_table tag_keys = TABLE("a tag", tag);
