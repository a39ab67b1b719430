#include "gsd/gsdml/facts.h"

#define TICKS "x 31.25 us"
#define RELATIONS "ApplicationRelations"
#define TIMING .path = { RELATIONS, "TimingProperties" }
#define IRT_TIMING .path = { RELATIONS, "RT_Class3TimingProperties" }
#define IN(element) .path = { element }
#define OWN IN(NULL)
#define RELEASE(key, element)                                                          \
	{                                                                              \
		key, NULL, GSDML_FACT_TEXT, "Value", .path = { "ModuleInfo", element } \
	}
#define RELEASES                                        \
	RELEASE("hardware_release", "HardwareRelease"), \
		RELEASE("software_release", "SoftwareRelease")

static const struct gsdml_fact_info access_point[] = {
	RELEASES,
	{ "profinet_version", NULL, GSDML_FACT_TEXT, "PNIO_Version", OWN },
	{ "conformance_class", NULL, GSDML_FACT_TEXT, "ConformanceClass", IN("CertificationInfo") },
	{ "netload_class", NULL, GSDML_FACT_TEXT, "NetloadClass", IN("CertificationInfo") },
	{ "station_name", NULL, GSDML_FACT_TEXT, "DNS_CompatibleName", OWN },
	{ "address_assignment", NULL, GSDML_FACT_TOKENS, "AddressAssignment", OWN },
	{ "min_device_interval", TICKS, GSDML_FACT_U16, "MinDeviceInterval", OWN },
	{ "max_input_bytes", NULL, GSDML_FACT_U16, "MaxInputLength", IN("IOConfigData") },
	{ "max_output_bytes", NULL, GSDML_FACT_U16, "MaxOutputLength", IN("IOConfigData") },
	{ "max_data_bytes", NULL, GSDML_FACT_U16, "MaxDataLength", IN("IOConfigData") },
	{ "max_record_bytes", NULL, GSDML_FACT_U32, "MaxSupportedRecordSize", OWN },
	{ "fast_startup_time", "ms", GSDML_FACT_U32, "PowerOnToCommReady", OWN },
	{ "fast_startup_parameters", NULL, GSDML_FACT_FLAG, "ParameterizationSpeedupSupported",
	  OWN },
	{ "shared_device", NULL, GSDML_FACT_FLAG, "SharedDeviceSupported", OWN },
	{ "system_redundancy", NULL, GSDML_FACT_TOKENS, "DeviceTypes", IN("SystemRedundancy") },
	{ "system_redundancy", NULL, GSDML_FACT_TOKENS, "DeviceType", IN("SystemRedundancy") },
	/* Older files have these here, and not in an interface. */
	{ "send_clocks", TICKS, GSDML_FACT_LIST, "SendClock", TIMING },
	{ "reduction_ratios", NULL, GSDML_FACT_LIST, "ReductionRatio", TIMING },
};

static const struct gsdml_fact_info module[] = {
	RELEASES,
};

static const struct gsdml_fact_info submodule[] = {
	RELEASES,
	{ "api", NULL, GSDML_FACT_U32, "API", OWN },
	{ "process_alarms", NULL, GSDML_FACT_FLAG, "MayIssueProcessAlarm", OWN },
	{ "writable_im_records", NULL, GSDML_FACT_LIST, "Writeable_IM_Records", OWN },
	{ "isochronous_required", NULL, GSDML_FACT_FLAG, "IsochroneModeRequired",
	  IN("IsochroneMode"), "false" },
	{ "profienergy", NULL, GSDML_FACT_TEXT, "ProfileVersion", IN("PROFIenergy") },
	{ "safety_io_crc", NULL, GSDML_FACT_U32, "F_IO_StructureDescCRC", IN("IOData") },
};

static const struct gsdml_fact_info interface[] = {
	{ "rt_classes", NULL, GSDML_FACT_TOKENS, "SupportedRT_Classes", OWN },
	{ "rt_classes", NULL, GSDML_FACT_TOKENS, "SupportedRT_Class", OWN },
	{ "protocols", NULL, GSDML_FACT_TOKENS, "SupportedProtocols", OWN },
	{ "mibs", NULL, GSDML_FACT_TOKENS, "SupportedMibs", OWN },
	{ "startup_modes", NULL, GSDML_FACT_TOKENS, "StartupMode", IN(RELATIONS) },
	{ "connections", NULL, GSDML_FACT_U16, "NumberOfAR", IN(RELATIONS) },
	{ "send_clocks", TICKS, GSDML_FACT_LIST, "SendClock", TIMING, "32" },
	{ "reduction_ratios", NULL, GSDML_FACT_LIST, "ReductionRatio", TIMING },
	{ "reduction_ratios", NULL, GSDML_FACT_LIST, "ReductionRatioPow2", TIMING,
	  "1 2 4 8 16 32 64 128 256 512" },
	{ "irt_send_clocks", TICKS, GSDML_FACT_LIST, "SendClock", IRT_TIMING },
	{ "irt_reduction_ratios", NULL, GSDML_FACT_LIST, "ReductionRatio", IRT_TIMING },
	{ "irt_reduction_ratios", NULL, GSDML_FACT_LIST, "ReductionRatioPow2", IRT_TIMING },
	{ "irt_bridge_delay", "ns", GSDML_FACT_U32, "MaxBridgeDelay", IN("RT_Class3Properties") },
	{ "isochronous", NULL, GSDML_FACT_FLAG, "IsochroneModeSupported", OWN },
	{ "isochronous_classes", NULL, GSDML_FACT_TOKENS, "IsochroneModeInRT_Classes", OWN },
	{ "sync_role", NULL, GSDML_FACT_TEXT, "SupportedRole", IN("SynchronisationMode") },
	{ "sync_jitter", "ns", GSDML_FACT_U32, "MaxLocalJitter", IN("SynchronisationMode") },
	{ "fast_startup_hello", NULL, GSDML_FACT_FLAG, "DCP_HelloSupported", OWN },
	{ "media_redundancy", NULL, GSDML_FACT_TOKENS, "SupportedRole", IN("MediaRedundancy"),
	  "Client" },
	{ "media_redundancy_rings", NULL, GSDML_FACT_U16, "MaxMRP_Instances",
	  IN("MediaRedundancy") },
	{ "media_redundancy_mrpd", NULL, GSDML_FACT_FLAG, "MRPD_Supported", IN("MediaRedundancy") },
};

static const struct gsdml_fact_info port[] = {
	{ "mau_types", NULL, GSDML_FACT_LIST, "Value", .path = { "MAUTypeList", "MAUTypeItem" } },
	{ "mau_types", NULL, GSDML_FACT_LIST, "MAUTypes", OWN },
	{ "medium", NULL, GSDML_FACT_TEXT, "MAUType", OWN },
	{ "rx_delay", "ns", GSDML_FACT_U32, "MaxPortRxDelay", OWN },
	{ "tx_delay", "ns", GSDML_FACT_U32, "MaxPortTxDelay", OWN },
	{ "can_be_disabled", NULL, GSDML_FACT_FLAG, "PortDeactivationSupported", OWN },
	{ "ring_port", NULL, GSDML_FACT_FLAG, "SupportsRingportConfig", OWN },
	{ "default_ring_port", NULL, GSDML_FACT_FLAG, "IsDefaultRingport", OWN },
};

const struct gsdml_kind_info gsdml_kinds[GSDML_KINDS] = {
	[GSDML_ACCESS_POINT] = { "access point", access_point, ARRAY_SIZE(access_point) },
	[GSDML_MODULE] = { "module", module, ARRAY_SIZE(module) },
	[GSDML_SUBMODULE] = { "submodule", submodule, ARRAY_SIZE(submodule) },
	[GSDML_INTERFACE] = { "interface", interface, ARRAY_SIZE(interface) },
	[GSDML_PORT] = { "port", port, ARRAY_SIZE(port) },
};
