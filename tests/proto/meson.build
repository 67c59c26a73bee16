suites += {'proto': {'sources': files('intake.c', 'wire.c'), 'dependencies': proto_dep}}
