sources = files(
  'baud.c',
  'decoder.c',
  'frame.c',
  'line.c',
  'parity_marks.c',
  'port_kind.c',
  'requester.c',
  'serial.c',
  'serial_waiter.c',
  'sole_master.c',
  'station.c',
  'timing.c',
  'token_ring.c',
  'trace.c',
)
fdl = declare_dependency(
  link_with: static_library('fdl', sources, include_directories: root, dependencies: [base]),
  include_directories: root,
  dependencies: [base],
)
