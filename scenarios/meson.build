scenario_programs = []
subdir('common')
subdir('hello')
subdir('dogfight')
subdir('late-subscriber')
subdir('causal')
subdir('realtime')
scenario_programs += hello
