lib_sources = []
subdir('accessory')
subdir('api')
subdir('apu')
subdir('base')
subdir('batch')
subdir('battery')
subdir('cart')
subdir('cheats')
subdir('cpu')
subdir('debug')
subdir('display')
subdir('io')
subdir('patch')
subdir('ppu')
subdir('romfile')
subdir('sgb')
subdir('state')
subdir('system')
subdir('translate')

internal_includes = include_directories('.')

# Many Intel CPUs decode a jump slowly if it touches a 32-byte boundary, which costs the interpreter up to a fifth.
# Aligned functions keep its speed from moving by a twentieth with the size of whatever is linked before it.
lib_args = cc.get_supported_arguments('-fno-semantic-interposition', '-falign-functions=64')
lib_args += cc.first_supported_argument('-Wa,-mbranches-within-32B-boundaries', '-mbranches-within-32B-boundaries')
if host_machine.system() == 'windows' and get_option('default_library') != 'static'
  lib_args += '-DGB_BUILDING_DLL'
endif

# Compiled once, for the shared library, the static library and every program in this tree.
core = static_library(
  'gbcore-objects',
  lib_sources,
  c_args: lib_args,
  dependencies: lib_deps,
  include_directories: [public_includes, internal_includes],
  gnu_symbol_visibility: 'hidden',
  pic: host_machine.system() != 'wasi',
)

version_script = meson.current_source_dir() / 'gbcore.map'
libgbcore = library(
  'gbcore',
  objects: core.extract_all_objects(recursive: false),
  link_args: cc.get_supported_link_arguments('-Wl,--version-script=' + version_script),
  dependencies: lib_deps,
  link_depends: version_script,
  version: meson.project_version(),
  soversion: 0,
  install: true,
)

import('pkgconfig').generate(
  libgbcore,
  description: 'Headless Game Boy, Game Boy Color and Super Game Boy emulator',
)

gbcore_dep = declare_dependency(link_with: libgbcore, include_directories: public_includes)
gbcore_static_dep = declare_dependency(link_with: core, include_directories: public_includes)
meson.override_dependency('gbcore', gbcore_dep)
