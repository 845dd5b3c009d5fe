fingerprint = executable('fingerprint', 'fingerprint.c', include_directories: '..', link_with: support, dependencies: test_dep)
