lib_sources += files(
  'attributes.c',
  'commands.c',
  'packets.c',
  'screen.c',
  'sgb.c',
  'transfer.c',
)
