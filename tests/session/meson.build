suites += {'session': {'sources': files('frames.c', 'pausing.c'), 'dependencies': world_dep}}
