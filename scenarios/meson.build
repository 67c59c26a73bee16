scenario_programs = []
subdir('common')
subdir('hello')
subdir('dogfight')
subdir('late-subscriber')
scenario_programs += hello
