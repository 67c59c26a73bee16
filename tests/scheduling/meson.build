suites += {'scheduling': {'sources': files('analysis.c'), 'dependencies': scheduling_dep}}
