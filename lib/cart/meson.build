lib_sources += files(
  'cart.c',
  'clock.c',
  'crc32.c',
  'header.c',
  'mbc1.c',
  'mbc2.c',
  'mbc3.c',
  'mbc5.c',
  'no_mapper.c',
  'rom.c',
  'rumble.c',
)
