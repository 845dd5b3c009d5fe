tool_deps = [gbcore_static_dep]
foreach name : ['jansson', 'libpng', 'minizip', 'zlib', 'iconv']
  tool_deps += dependency(name, required: want['tools'], include_type: 'system', disabler: true)
endforeach

# A disabler when a dependency is missing, which silently drops whatever uses it.
gbcore_command = executable(
  'gbcore',
  files(
    'archive.c',
    'battery.c',
    'bench.c',
    'bytes.c',
    'command.c',
    'console.c',
    'formats/battery.c',
    'formats/format.c',
    'formats/rom.c',
    'formats/state.c',
    'info.c',
    'main.c',
    'message.c',
    'output.c',
    'progress.c',
    'report.c',
    'retroarch.c',
    'run.c',
    'saves.c',
    'screenshot.c',
    'script.c',
    'serial.c',
    'text.c',
    'wav.c',
  ),
  c_args: ['-D_XOPEN_SOURCE=700', '-D_FILE_OFFSET_BITS=64'],
  dependencies: tool_deps,
  install: true,
)
