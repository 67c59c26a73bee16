# Each folder uses only those before it.
subdir('base')
subdir('fom')
subdir('ddm')
subdir('time')
subdir('causal')
subdir('scheduling')
subdir('federation')
subdir('services')
subdir('session')
subdir('config')
subdir('net')

rtid = executable('rtid', 'main.c', dependencies: net_dep, install: true)
