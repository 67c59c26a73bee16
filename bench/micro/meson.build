trial_sources = files('trial/arguments.c', 'trial/trial.c')
trial_dependencies = [harness_dep, math_dep, dependency('threads')]
ledger_sources = files('trial/ledger.c')
verdict_sources = files('driver/rows.c', 'driver/targets.c')

microbench_sources = [
  files('trial/microbench.c', 'trial/workloads.c'),
  trial_sources,
  ledger_sources,
  embed_fom.process('peer/peer_bench.xml', 'trial/regions.xml'),
]

scenario_programs += executable('floor', 'trial/floor.c', trial_sources, dependencies: trial_dependencies)

scenario_programs += executable(
  'micro',
  files('driver/idle.c', 'driver/main.c', 'driver/measure.c', 'driver/peer.c', 'driver/report.c'),
  verdict_sources,
  embed_fom.process('peer/peer_bench.xml'),
  dependencies: [harness_dep, math_dep],
)

# --peer compiles this, against an RTI that the build knows nothing of.
foreach name : ['peer_bench.cpp', 'peer_bench.xml']
  configure_file(input: 'peer' / name, output: name, copy: true)
endforeach
