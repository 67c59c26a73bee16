check_dep = dependency('check')
suite_main_dep = declare_dependency(
  link_with: static_library('suite_main', 'support/suite_main.c', dependencies: check_dep, include_directories: root_includes),
  dependencies: [check_dep, math_dep],
  include_directories: root_includes,
)
# support/daemon.h. A suite that uses it also has 'depends': rtid.
daemon_dep = declare_dependency(
  link_with: static_library(
    'daemon',
    'support/daemon.c',
    c_args: '-DRTID_PATH="@0@"'.format(rtid.full_path()),
    dependencies: check_dep,
    include_directories: root_includes,
  ),
)

world_lib = static_library(
  'world',
  'support/arguments.c',
  'support/battlefield.c',
  'support/pacing.c',
  'support/reload.c',
  'support/steps.c',
  'support/transcript.c',
  'support/world.c',
  dependencies: [check_dep, session_dep],
)
world_dep = declare_dependency(link_with: world_lib, dependencies: session_dep)

# Each folder adds its programs: name -> {'sources': files(...), 'dependencies': [...]}.
suites = {}
subdir('base')
subdir('config')
subdir('fom')
subdir('proto')
subdir('time')
subdir('causal')
subdir('ddm')
subdir('scheduling')
subdir('services')
subdir('mom')
subdir('save')
subdir('session')
subdir('net')
subdir('monitor')
subdir('model')
subdir('librtic')
subdir('groups')
subdir('datagrams')
subdir('scenarios')
subdir('terrain')
subdir('sites')
subdir('install')
subdir('fuzz')

foreach name, suite : suites
  program = executable(
    'test_' + name,
    suite['sources'],
    c_args: suite.get('c_args', []),
    dependencies: [suite_main_dep, suite['dependencies']],
    # Optimizing Check's macros takes longer than running them does.
    override_options: suite.get('optimized', false) ? [] : ['optimization=0'],
  )
  # The longest suite starts first, so that it does not end up running alone.
  test(name, program, depends: suite.get('depends', []), timeout: 300, priority: name == 'scenarios' ? 1 : 0)
  foreach scheme : suite.get('schemes', [])
    test(name + '-' + scheme, program, env: {'TEST_DDM': scheme}, timeout: 300)
  endforeach
endforeach
