tool_deps = [gbcore_static_dep, cc.find_library('m', required: false)]
foreach name : ['jansson', 'libpng', 'minizip', 'zlib', 'iconv']
  tool_deps += dependency(name, required: want['tools'], include_type: 'system', disabler: true)
endforeach

tool_args = ['-D_XOPEN_SOURCE=700', '-D_FILE_OFFSET_BITS=64']

# All but main(), which the fuzz targets link too.
tool_parts = static_library(
  'tool-parts',
  files(
    'archive.c',
    'battery.c',
    'bench.c',
    'bytes.c',
    'command.c',
    'console.c',
    'convert.c',
    'convert_battery.c',
    'diff.c',
    'extract.c',
    'folder.c',
    'formats/battery.c',
    'formats/bess.c',
    'formats/clock.c',
    'formats/contents.c',
    'formats/fcs.c',
    'formats/format.c',
    'formats/genesis.c',
    'formats/layout.c',
    'formats/lsdj_pack.c',
    'formats/lsdj_save.c',
    'formats/lsdj_song.c',
    'formats/native.c',
    'formats/nes_screen.c',
    'formats/rom.c',
    'formats/stand_in.c',
    'formats/state.c',
    'image_read.c',
    'info.c',
    'lsdj.c',
    'message.c',
    'output.c',
    'peek.c',
    'place.c',
    'printer.c',
    'progress.c',
    'report.c',
    'retroarch.c',
    'run.c',
    'saves.c',
    'screenshot.c',
    'script.c',
    'serial.c',
    'text.c',
    'trace.c',
    'tweaks.c',
    'verdict.c',
    'wav.c',
  ),
  c_args: tool_args,
  dependencies: tool_deps,
)

# A disabler when a dependency is missing, which silently drops whatever uses it.
gbcore_command = executable(
  'gbcore',
  'main.c',
  c_args: tool_args,
  link_with: tool_parts,
  dependencies: tool_deps,
  install: true,
)
