#include "base/json.h"
#include "tools/ctl/plan_views.h"

static json_t *microseconds(uint64_t ns)
{
	return json_integer(divide_up(ns, NS_PER_US));
}

static json_t *describe_timing(const struct plan *plan)
{
	const struct dp_settings *dp = &plan->dp;
	const struct bus_timing *timing = &dp->fdl.timing;
	json_t *object = json_pack("{si}", "baud", timing->rate->bits_per_s),
	       *sources = json_object();
	struct arena arena = { 0 };

	for (enum timing_parameter i = 0; i < TIMING_COUNT; i++) {
		json_object_set_new(object, timing_parameter_name(i),
				    json_integer(bus_timing_bits(timing, i)));
		json_object_set_new(sources, timing_parameter_name(i),
				    json_text(plan_timing_source(plan, i, &arena)));
	}
	json_object_update_new(
		object,
		JSON_OBJECT({
			{ "retries", json_integer(dp->fdl.retries) },
			{ "hsa", json_integer(dp->fdl.hsa) },
			{ "gap_factor", json_integer(dp->fdl.gap_factor) },
			{ "cycle_us", microseconds(plan->cycle_ns) },
			{ "worst_cycle_us", microseconds(timing->worst_cycle_ns) },
			{ "adapter_latency_us", microseconds(dp->fdl.latency_ns) },
			{ "reply_timeout_us", microseconds(fdl_answer_wait_ns(&dp->fdl)) },
			{ "min_slave_interval_us", microseconds(dp->min_slave_interval_ns) },
			{ "data_control_time_us", microseconds(dp->data_control_time_ns) },
			{ "sources", sources },
		}));
	arena_release(&arena);
	return object;
}

static json_t *describe_parameters(const struct plan_slave *slave,
				   const struct gsd_placed_module *placed)
{
	json_t *list = json_array();

	FOR_EACH(field, slave->layout.fields, slave->layout.field_count) {
		if (field->placed != placed)
			continue;

		const struct gsd_parameter *parameter = field->entry->parameter;
		int64_t value = plan_field_value(slave, field);

		json_array_append_new(
			list, JSON_OBJECT({
				      { "name", json_text(parameter->name) },
				      { "value", json_integer(value) },
				      { "text", json_text(gsd_parameter_text(parameter, value)) },
				      { "set", json_boolean(field->assigned) },
			      }));
	}
	return list;
}

static json_t *describe_modules(const struct plan_slave *slave)
{
	json_t *list = json_array();

	FOR_EACH(placed, slave->layout.modules, slave->raw_cfg ? 0 : slave->layout.module_count) {
		const struct gsd_module *module = placed->pick.module;

		json_array_append_new(
			list,
			JSON_OBJECT({
				{ "slot", json_integer(placed->slot) },
				{ "name", json_text(module->name) },
				{ "cfg", json_hex(module->cfg.bytes, module->cfg.length) },
				{ "input_offset", json_integer(placed->data[DP_INPUT].offset) },
				{ "input_bytes", json_integer(placed->data[DP_INPUT].length) },
				{ "output_offset", json_integer(placed->data[DP_OUTPUT].offset) },
				{ "output_bytes", json_integer(placed->data[DP_OUTPUT].length) },
				{ "parameters", describe_parameters(slave, placed) },
			}));
	}
	return list;
}

static json_t *describe_tags(const struct plan_slave *slave)
{
	json_t *list = json_array();

	FOR_EACH(tag, slave->tags, slave->tag_count)
		json_array_append_new(
			list, JSON_OBJECT({
				      { "name", json_text(tag->name) },
				      { "direction", json_text(dp_direction_name(tag->direction)) },
				      { "byte", json_integer(tag->byte) },
				      { "bit", tag->bit == TAG_NO_BIT ? json_null()
								      : json_integer(tag->bit) },
				      { "type", json_text(dp_data_type_name(tag->type)) },
				      { "scale", json_real(tag->scale) },
				      { "offset", json_real(tag->offset) },
				      { "unit", json_text(tag->unit) },
				      { "description", json_text(tag->description) },
			      }));
	return list;
}

static json_t *describe_isochronous(const struct plan_isochronous *times)
{
	if (!times->jitter_ns)
		return json_null();
	return JSON_OBJECT({
		{ "ti_us", microseconds(times->ti_ns) },
		{ "to_us", microseconds(times->to_ns) },
		{ "allowed_jitter_us", json_real((double)times->jitter_ns / NS_PER_US) },
	});
}

static json_t *describe_slave(const struct plan *plan, const struct plan_slave *slave)
{
	const struct dp_slave_settings *settings = slave->settings;

	return JSON_OBJECT({
		{ "name", json_text(slave->name) },
		{ "address", json_integer(settings->address) },
		{ "ident", json_integer(slave->ident) },
		{ "gsd", json_text(slave->gsd ? slave->gsd->path : NULL) },
		{ "enabled", json_boolean(settings->enabled) },
		{ "set_prm", json_hex(settings->set_prm.bytes, settings->set_prm.length) },
		{ "ext_prm", json_hex(settings->ext_prm.bytes, settings->ext_prm.length) },
		{ "chk_cfg", json_hex(settings->chk_cfg.bytes, settings->chk_cfg.length) },
		{ "input_bytes", json_integer(settings->data_bytes[DP_INPUT]) },
		{ "output_bytes", json_integer(settings->data_bytes[DP_OUTPUT]) },
		{ "watchdog_ms", json_integer(plan_watchdog_ms(slave)) },
		{ "exchange_us", microseconds(plan_exchange_ns(plan, slave)) },
		{ "safe_outputs", json_hex(slave->safe_outputs.bytes, slave->safe_outputs.length) },
		{ "isochronous", describe_isochronous(&slave->isochronous) },
		{ "parameters", describe_parameters(slave, NULL) },
		{ "modules", describe_modules(slave) },
		{ "tags", describe_tags(slave) },
	});
}

json_t *plan_to_json(const struct plan *plan)
{
	json_t *slaves = json_array();

	FOR_EACH(slave, plan->slaves, plan->slave_count)
		json_array_append_new(slaves, describe_slave(plan, slave));
	return JSON_OBJECT({
		{ "device", json_text(plan->device) },
		{ "address", json_integer(plan->dp.fdl.address) },
		{ "mode", json_text(dp_mode_names[plan->mode]) },
		{ "multi_master", json_boolean(plan->dp.fdl.multi_master) },
		{ "timing", describe_timing(plan) },
		{ "slaves", slaves },
	});
}
