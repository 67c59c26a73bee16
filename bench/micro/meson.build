trial_sources = files('trial/arguments.c', 'trial/trial.c')
trial_dependencies = [harness_dep, math_dep, dependency('threads')]
ledger_sources = files('trial/ledger.c')

microbench_sources = [
  files('trial/microbench.c', 'trial/workloads.c'),
  trial_sources,
  ledger_sources,
  embed_fom.process('peer/peer_bench.xml', 'trial/regions.xml'),
]

scenario_programs += executable('floor', 'trial/floor.c', trial_sources, dependencies: trial_dependencies)
