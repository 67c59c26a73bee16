suites += {'proto': {'sources': files('wire.c'), 'dependencies': proto_dep}}
