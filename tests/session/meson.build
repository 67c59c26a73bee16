suites += {
  'session': {
    'sources': files('frames.c', 'lanes.c', 'lanes_seeded.c', 'pacing.c', 'pausing.c', 'scheduling.c', 'window.c'),
    'dependencies': world_dep,
  },
}
