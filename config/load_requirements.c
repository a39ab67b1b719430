/* What a slave's GSD requires that this master cannot give, and its PROFIsafe checksums. */
#include "config/loader.h"
#include "gsd/safety.h"

static void check_safety(struct loader *loader, const struct gsd_placed_module *placed)
{
	const struct gsd_module *module = placed->pick.module;
	const struct gsd_prm_area *area = &module->prm[GSD_PRM_SAFETY];
	const struct gsd_setting *declared = gsd_find(&module->scope, GSD_F_PARAM_DESC_CRC);
	const struct gsd_assignment *given =
		gsd_assignment_for(&placed->pick.assignments, gsd_safety_entry(area, "F_Par_CRC"));
	uint8_t bytes[GSD_PRM_MAX];

	if (!area->count)
		return;
	gsd_prm_build(area, &placed->pick.assignments, (int)placed->slot, bytes);

	int crc = gsd_safety_parameter_crc(area, bytes);

	if (declared && declared->number != gsd_safety_description_crc(area)) {
		message_warning(loader->messages, placed->pick.at,
				"the description of this module's F-parameters does not match its "
				"F_ParamDescCRC");
		message_hint(loader->messages,
			     "the GSD may have been edited; get it from the vendor");
	}
	if (crc < 0 && !given && placed->pick.assignments.count) {
		message_warning(
			loader->messages, placed->pick.at,
			"these F-parameters have an unknown form, so their CRC is not computed");
		message_hint(loader->messages,
			     "set it as a parameter, from the safety host's tool");
	} else if (crc >= 0 && given && given->value != crc) {
		message_warning(loader->messages, given->at, "these F-parameters give F_Par_CRC %d",
				crc);
		message_hint(loader->messages, "remove F_Par_CRC to have it computed");
	}
}

void loader_check_requirements(struct loader *loader, const struct draft *draft)
{
	const struct plan_slave *slave = draft->slave;
	struct place at = draft_place(draft, SLAVE_GSD);

	if (draft_gsd_number(loader, draft, GSD_PROTOCOL_IDENT)) {
		message_error(loader->messages, at,
			      "%s is no DP slave: its Protocol_Ident is not 0", slave->name);
		message_hint(loader->messages, "use the device's GSD for PROFIBUS DP");
	}
	if (draft_gsd_number(loader, draft, GSD_PRM_CMD_REQ)) {
		message_error(loader->messages, at,
			      "%s requires PrmCmd, the command for redundancy, which this master "
			      "does not send (PrmCmd_req)",
			      slave->name);
		message_hint(loader->messages,
			     "use the device's GSD for operation without redundancy");
	}
	/* No class 1 master gives MS2, and the slave's start-up does not depend on it. */
	if (draft_has_flag(loader, draft, GSD_C2_READ_WRITE_REQUIRED)) {
		message_warning(loader->messages, at,
				"%s is set up through a class 2 master, which this is not "
				"(C2_Read_Write_required)",
				slave->name);
		message_hint(loader->messages, "set it up with the vendor's tool first");
	}
	FOR_EACH(placed, slave->layout.modules,
		 slave->raw_user_prm ? 0 : slave->layout.module_count)
		check_safety(loader, placed);
}
