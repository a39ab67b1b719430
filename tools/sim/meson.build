sources = files(
  'acyclic.c',
  'blocks.c',
  'commands.c',
  'control.c',
  'faults.c',
  'parameters.c',
  'plant.c',
  'port.c',
  'services.c',
  'slave.c',
)
sim = declare_dependency(
  link_with: static_library('sim', sources, dependencies: config),
  dependencies: config,
)
profibus_sim = executable('profibus-sim', 'main.c', dependencies: [sim, ev], install: true)
