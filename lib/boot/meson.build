lib_sources += files(
  'boot.c',
  'colors.c',
)
