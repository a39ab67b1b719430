sources = files(
  'alarms.c',
  'bus_bridge.c',
  'bus_outputs.c',
  'bus_queues.c',
  'bus_thread.c',
  'call.c',
  'daemon.c',
  'jobs.c',
  'listener.c',
  'log.c',
  'methods.c',
  'methods_acyclic.c',
  'methods_bus.c',
  'methods_claims.c',
  'methods_data.c',
  'methods_stats.c',
  'outputs.c',
  'port.c',
  'process_image.c',
  'reload.c',
  'report.c',
  'server.c',
  'service.c',
  'slaves.c',
  'trace.c',
  'watch.c',
)
needs = [config, ipc, ev, systemd, threads]
daemon = declare_dependency(
  link_with: static_library('daemon', sources, interface_sources, dependencies: needs),
  dependencies: needs,
)
profibusd = executable('profibusd', 'main.c', dependencies: daemon, install: true)
