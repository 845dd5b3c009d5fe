lib_sources += files(
  'disassembler.c',
  'graphics.c',
  'hooked_run.c',
  'hooks.c',
  'symbol_file.c',
  'symbols.c',
)
