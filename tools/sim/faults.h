/* Ways to spoil a slave's reply. */
#pragma once

#include "fdl/frame.h"

enum sim_fault {
	SIM_FAULT_NONE,
	SIM_FAULT_DROP,
	SIM_FAULT_CORRUPT,
	SIM_FAULT_HALF,
	SIM_FAULT_LATE,	 /* changes no byte */
	SIM_FAULT_TWICE, /* changes no byte */
	SIM_FAULT_WRONG_ADDRESS,
	SIM_FAULT_WRONG_SAP,
	SIM_FAULT_SHORT,
	SIM_FAULT_LONG,
	SIM_FAULT_RS,
	SIM_FAULT_RR,
	SIM_FAULT_UE,
	SIM_FAULT_COUNT,
};

extern const char *const sim_fault_names[SIM_FAULT_COUNT];

/* Changes the reply to `request` in place, and returns its new size. `dice` picks a bit. */
size_t sim_fault_apply(enum sim_fault fault, const struct fdl_frame *request,
		       uint8_t reply[FDL_FRAME_MAX], size_t size, uint32_t dice);
