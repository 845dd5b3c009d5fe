doxygen = find_program('doxygen', required: want['docs'])
if doxygen.found()
  doxyfile = configure_file(
    input: 'Doxyfile.in',
    output: 'Doxyfile',
    configuration: {
      'VERSION': meson.project_version(),
      'HEADERS': meson.project_source_root() / 'include/gbcore',
      'OUTPUT': meson.current_build_dir(),
    },
  )
  run_target('docs', command: [doxygen, doxyfile])
endif

if not is_disabler(gbcore_command)
  install_man('gbcore.1')
endif
