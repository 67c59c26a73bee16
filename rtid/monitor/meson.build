# Each file's bytes, as the initializer of an array.
page_parts = []
foreach name : ['page.html', 'page.js']
  page_parts += custom_target(
    input: name,
    output: name + '.inc',
    command: ['sh', '-c', 'od -An -v -tu1 "$0" | sed -E "s/[0-9]+/&,/g"', '@INPUT@'],
    capture: true,
  )
endforeach

monitor_needs = [session_dep, dependency('jansson', include_type: 'system')]
monitor_lib = static_library('monitor', 'holdups.c', 'metrics.c', 'status.c', 'table.c', 'watch.c', dependencies: monitor_needs)
monitor_dep = declare_dependency(link_with: monitor_lib, dependencies: monitor_needs)
