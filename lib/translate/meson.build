lib_sources += files('native.c', 'translator.c')

# The back end uses the System V calling convention, and its memory comes from mmap().
has_back_end = (
  host_machine.cpu_family() == 'x86_64' and cc.sizeof('void *') == 8 and host_machine.system() not in ['windows', 'cygwin']
  and cc.has_header_symbol('sys/mman.h', 'mprotect')
)
assert(has_back_end or get_option('translation') != 'enabled', 'the translator has no back end for this host')
has_translation = has_back_end and get_option('translation') != 'disabled'

if has_translation
  lib_sources += files('addresses.c', 'block.c', 'cache.c', 'pages_posix.c', 'region.c', 'traits.c')
  lib_sources += files('x86_64/access.c', 'x86_64/assembler.c', 'x86_64/blocks.c', 'x86_64/guards.c', 'x86_64/operations.c', 'x86_64/routines.c')
else
  lib_sources += files('no_back_end.c')
endif
