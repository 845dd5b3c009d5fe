lib_sources += files(
  'control.c',
  'idle_loop.c',
  'interpreter.c',
  'watched.c',
)
