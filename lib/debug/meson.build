lib_sources += files(
  'disassembler.c',
  'symbol_file.c',
  'symbols.c',
  'text.c',
)
