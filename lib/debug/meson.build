lib_sources += files('disassembler.c', 'hooked_run.c', 'hooks.c', 'marks.c', 'message.c', 'message_text.c',
  'symbol_file.c', 'symbols.c')
