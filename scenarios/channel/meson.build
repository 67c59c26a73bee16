scenario_programs += executable('channel', 'channel.c', dependencies: rtic_dep)
