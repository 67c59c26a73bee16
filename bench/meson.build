subdir('memory')
subdir('micro')

scenario_programs += executable('microbench', microbench_sources, dependencies: trial_dependencies)
subdir('scale')
subdir('ddm')
subdir('ordering')
subdir('groups')
subdir('quiescence')
