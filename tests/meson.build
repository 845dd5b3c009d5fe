runner = 'runner.c'
if meson.get_external_property('check_stand_in', false)
  check = declare_dependency(include_directories: 'platforms/check')
  runner = 'platforms/check/runner.c'
else
  check = dependency('check', required: want['tests'])
endif
if not check.found()
  subdir_done()
endif

# Each name is a program built from test_NAME.c, which defines add_tests(): see runner.h.
unit_tests = [
  'apu',
  'apu_lazy',
  'banking',
  'batch',
  'battery',
  'bess',
  'cart_devices',
  'cheats',
  'cpu',
  'demo',
  'footprint',
  'graphics',
  'hooks',
  'golden',
  'handle',
  'kernels',
  'link',
  'printer',
  'ppu',
  'rom',
  'rtc',
  'shortcuts',
  'sgb',
  'sized_structs',
  'snapshot',
  'state',
  'state_damage',
  'sound',
  'units',
  'symbols',
]

# Code that several tests share.
support_sources = files(
  'cart_rig.c',
  'random_program.c',
  runner,
  'state_rig.c',
)

test_dep = declare_dependency(
  compile_args: ['-D_XOPEN_SOURCE=700', '-DSOURCE_DIR="@0@"'.format(meson.project_source_root())],
  include_directories: internal_includes,
  dependencies: [gbcore_static_dep, check, cc.find_library('m', required: false)],
)
support = static_library('support', support_sources, dependencies: test_dep)

foreach name : unit_tests
  if name in meson.get_external_property('skipped_tests', [])
    continue
  endif
  program = executable('test_' + name, 'test_' + name + '.c', link_with: support, dependencies: test_dep)
  test(name, program, suite: 'unit', timeout: 300)
  if name == 'golden'
    run_target('golden-states', command: program, env: {'GBCORE_WRITE_GOLDEN': '1'})
  endif
endforeach

wrap_allocator = '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free'
if cc.has_link_argument('-Wl,--wrap=unused') and not get_option('b_lto')
  program = executable(
    'test_allocation',
    'test_allocation.c',
    link_args: wrap_allocator,
    link_with: support,
    dependencies: test_dep,
  )
  test('allocation', program, suite: 'unit', timeout: 300)
endif

subdir('frontends')
subdir('fuzz')
subdir('packaging')
subdir('platforms')
