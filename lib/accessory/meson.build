lib_sources += files(
  'infrared.c',
  'link.c',
  'lockstep.c',
  'parcel.c',
  'printer.c',
  'printer_state.c',
)
