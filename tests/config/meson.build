suites += {'config': {'sources': files('file.c', 'flags.c', 'support.c'), 'dependencies': config_dep}}
