sources = files(
  'acyclic.c',
  'alarms.c',
  'command.c',
  'data_types.c',
  'diagnosis.c',
  'dpv1.c',
  'identifiers.c',
  'master.c',
  'master_commands.c',
  'master_cycle.c',
  'ms1.c',
  'profisafe.c',
  'schedule.c',
  'set_prm.c',
  'settings.c',
  'slave.c',
  'transmit.c',
)
dp = declare_dependency(
  link_with: static_library('dp', sources, include_directories: root, dependencies: [fdl]),
  include_directories: root,
  dependencies: [fdl],
)
