project(
  'rtid',
  'c',
  version: '0.1.0',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'optimization=2', 'debug=true'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DPROJECT_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat=2', '-Wvla'),
  language: 'c',
)

# On x86, gcc clears a struct of a hundred bytes with a string instruction, which takes longer to start than the few
# stores that do the same. That was a tenth of the cost of an update.
add_project_arguments(
  cc.get_supported_arguments('-mmemset-strategy=vector_loop:512:noalign,libcall:-1:noalign'),
  language: 'c',
)

root_includes = include_directories('.')
math_dep = cc.find_library('m', required: false)

subdir('proto')
subdir('rtid')
subdir('librtic')
if meson.is_subproject()
  subdir_done()
endif

subdir('scenarios')
subdir('bench')
# What scenarios/run and bench/run build: everything but the tests.
alias_target('programs', rtid, rtic_shared, scenario_programs)
subdir('tests')
