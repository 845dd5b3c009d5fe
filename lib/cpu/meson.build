lib_sources += files(
  'control.c',
  'interpreter.c',
)
