scenario_programs = []
subdir('common')
subdir('hello')
subdir('channel')
subdir('dogfight')
subdir('late-subscriber')
subdir('causal')
subdir('realtime')
subdir('object-manager')
subdir('terrain')
subdir('sites')
subdir('quiescence')
scenario_programs += hello
