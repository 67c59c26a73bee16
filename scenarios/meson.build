scenario_programs = []
subdir('common')
subdir('hello')
subdir('dogfight')
subdir('late-subscriber')
subdir('causal')
scenario_programs += hello
