lib_sources += files(
  'cheats.c',
  'codes.c',
  'search.c',
)
