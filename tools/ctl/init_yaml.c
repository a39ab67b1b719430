#include "tools/ctl/init_yaml.h"

#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "base/json.h"
#include "base/text.h"
#include "dp/dpv1.h"
#include "dp/set_prm.h"
#include "gsd/lookup.h"

enum {
	CHOICES_SHOWN = 12
};

/* Every line goes through print_line(), so that no text from a file can end a comment. */
struct writer {
	FILE *out;
	struct arena arena;
};

/* A JSON string is a YAML scalar. */
static const char *quote(struct writer *writer, const char *text)
{
	bool printable = strcmp(text, text_escape(&writer->arena, text)) == 0;
	json_t *string = json_text(text);
	char *dumped = json_dumps(string, JSON_ENCODE_ANY | (printable ? 0 : JSON_ENSURE_ASCII));
	const char *quoted = arena_strdup(&writer->arena, dumped);

	free(dumped);
	json_decref(string);
	return quoted;
}

static const char *hex(struct writer *writer, const uint8_t *bytes, size_t count)
{
	return count ? hex_format(&writer->arena, bytes, count) : "\"\"";
}

void init_write_bus(FILE *out, const struct init_bus *bus)
{
	struct writer writer = { .out = out };

	fputs("# Lines that begin with # show what else can be set; see man profibusd.yaml.\n"
	      "# Look it over, then run: profibusctl plan\n"
	      "bus:\n",
	      out);
	print_line(out, "  device: %s", quote(&writer, bus->device));
	print_line(out, "  baud: %s%s", bus->rate->name,
		   bus->rate_guessed ? "  # CHECK: a capture does not tell the baud rate" : "");
	print_line(out, "  address: %u", bus->address);
	if (bus->cycle_ns)
		print_line(out, "  cycle: %gus", (double)bus->cycle_ns / NS_PER_US);
	else
		fputs("  # cycle: 10ms  # equidistant; without it, as fast as the slaves allow\n",
		      out);
	fputs("\nslaves:\n", out);
	arena_release(&writer.arena);
}

/* The bare name for a file beside the YAML, else its whole path. */
static const char *locate(struct writer *writer, const struct init_bus *bus, const struct gsd *gsd)
{
	char own[PATH_MAX], other[PATH_MAX];

	if (!realpath(dirname(arena_strdup(&writer->arena, gsd->path)), other))
		return gsd->path;
	if (realpath(dirname(arena_strdup(&writer->arena, bus->path)), own) &&
	    strcmp(own, other) == 0)
		return gsd_name(gsd);
	return arena_printf(&writer->arena, "%s/%s", other, gsd_name(gsd));
}

static bool is_offered(const struct gsd_parameter *parameter)
{
	return parameter && parameter->visible && parameter->changeable &&
	       !gsd_parameter_is_slot_number(parameter) &&
	       strcmp(parameter->name, "F_Par_CRC") != 0;
}

static void write_parameters(struct writer *writer, const struct gsd_prm_area areas[GSD_PRM_KINDS],
			     int indent)
{
	const char **name = gsd_entry_names(&writer->arena, areas);
	bool first = true;

	FOR_EACH(area, areas, GSD_PRM_KINDS) {
		FOR_EACH(entry, area->entries, area->count) {
			const struct gsd_parameter *parameter = entry->parameter;

			name += parameter != NULL;
			if (!is_offered(parameter))
				continue;
			if (first)
				print_line(writer->out, "%*s# parameters:", indent, "");
			first = false;
			print_line(writer->out, "%*s#   %s: %" PRId64 "  # %s", indent, "",
				   quote(writer, name[-1]), parameter->default_value,
				   gsd_describe_choices(&writer->arena, parameter, CHOICES_SHOWN));
		}
	}
}

static const char *name_module(struct writer *writer, const struct gsd *gsd,
			       const struct gsd_module *module)
{
	return quote(writer, gsd_module_word(&writer->arena, gsd, module));
}

static void write_modules(struct writer *writer, const struct init_slave *slave)
{
	fputs(slave->cfg.length || slave->gsd->module_count == 1
		      ? "    modules:\n"
		      : "    # CHECK: this is only an example; profibusctl gsd show lists all "
			"modules.\n"
			"    modules:\n",
	      writer->out);
	FOR_EACH(slot, slave->match.slots, slave->match.count) {
		if (slot->count > 1)
			print_line(
				writer->out,
				"      # CHECK: %zu modules fit these identifiers. The others are:",
				slot->count);
		FOR_EACH(other, slot->modules + 1, slot->count - 1)
			print_line(writer->out, "      #   - module: %s",
				   name_module(writer, slave->gsd, *other));
		print_line(writer->out, "      - module: %s",
			   name_module(writer, slave->gsd, slot->modules[0]));
		if (!slave->set_prm.length)
			write_parameters(writer, slot->modules[0]->prm, 8);
	}
}

static void write_captured(struct writer *writer, const struct init_slave *slave)
{
	const uint8_t *prm = slave->set_prm.bytes, *user = prm + DP_PRM_HEADER_SIZE;
	size_t user_length = slave->set_prm.length - DP_PRM_HEADER_SIZE;
	const char *groups = NULL;
	FILE *out = writer->out;

	for (int group = 1; group <= DP_GROUP_COUNT - slave->isochronous; group++)
		if (prm[DP_PRM_GROUPS] >> (group - 1) & 1)
			arena_join(&writer->arena, &groups, "%d", group);
	fputs("    # The rest is Set_Prm as the other master sent it.\n", out);
	print_line(out, "    sync: %s", prm[DP_PRM_STATUS] & DP_PRM_SYNC_REQ ? "true" : "false");
	print_line(out, "    freeze: %s",
		   prm[DP_PRM_STATUS] & DP_PRM_FREEZE_REQ ? "true" : "false");
	if (!(prm[DP_PRM_STATUS] & DP_PRM_WD_ON))
		fputs("    watchdog: off\n", out);
	print_line(out, "    watchdog_factors: %s", hex(writer, prm + DP_PRM_WD_FACTOR_1, 2));
	print_line(out, "    min_tsdr: %u", prm[DP_PRM_MIN_TSDR]);
	if (groups)
		print_line(out, "    groups: [%s]", groups);
	if (!slave->gsd && user_length >= DP_DPV1_STATUS_SIZE && user[0] & DP_DPV1_ENABLE)
		fputs("    dpv1: true  # CHECK: guessed from the first parameter byte\n", out);
	print_line(out, "    user_prm: %s", hex(writer, user, user_length));
	if (slave->ext_prm.length)
		print_line(out, "    ext_prm: %s",
			   hex(writer, slave->ext_prm.bytes, slave->ext_prm.length));
}

/* As comments, since a capture does not tell a start-up's records from a program's. */
static void write_records(struct writer *writer, const struct init_records *records)
{
	if (records->count)
		fputs("    # CHECK: it was then sent these records. Enable those of its start-up.\n"
		      "    # records:\n",
		      writer->out);
	FOR_EACH(write, records->writes, records->count)
		print_line(writer->out, "    #   - {slot: %u, index: %u, data: %s}",
			   write->bytes[1], write->bytes[2],
			   hex(writer, write->bytes + DP_DPV1_HEADER_SIZE,
			       write->length - DP_DPV1_HEADER_SIZE));
}

static void write_device(struct writer *writer, const struct init_bus *bus,
			 const struct init_slave *slave)
{
	const struct gsd *gsd = slave->gsd;
	FILE *out = writer->out;

	if (!gsd) {
		fputs(slave->other_files || slave->set_prm.length
			      ? ""
			      : "    # CHECK: no GSD file was found, so it gets no parameters.\n",
		      out);
		print_line(out, "    ident: 0x%04x", slave->ident);
	} else {
		print_line(out, "    gsd: %s  # %s, by %s", quote(writer, locate(writer, bus, gsd)),
			   text_trim(&writer->arena, gsd_text(&gsd->station, GSD_MODEL_NAME)),
			   text_trim(&writer->arena, gsd_text(&gsd->station, GSD_VENDOR_NAME)));
	}
	if (slave->other_files)
		print_line(
			out,
			gsd ? "    # CHECK: these files have its ident number too: %s"
			    : "    # CHECK: these files have its ident number, but do not fit: %s",
			slave->other_files);
	if (gsd && !slave->set_prm.length)
		write_parameters(writer, gsd->prm, 4);
	if (gsd && slave->match.count)
		write_modules(writer, slave);
	else if (slave->cfg.length)
		print_line(out, "    chk_cfg: %s%s",
			   hex(writer, slave->cfg.bytes, slave->cfg.length),
			   gsd ? "  # CHECK: no modules of the GSD give these identifiers" : "");
}

void init_write_slave(FILE *out, const struct init_bus *bus, const struct init_slave *slave)
{
	struct writer writer = { .out = out };

	print_line(out, "  - name: %s", slave->name);
	print_line(out, "    address: %u%s", slave->address,
		   slave->cfg.length ? "" : "  # CHECK: as set on the device");
	write_device(&writer, bus, slave);
	if (slave->isochronous)
		fputs("    isochronous: true  # CHECK: a serial port rarely meets its timing\n",
		      out);
	if (slave->set_prm.length)
		write_captured(&writer, slave);
	write_records(&writer, &slave->records);
	fputc('\n', out);
	arena_release(&writer.arena);
}
