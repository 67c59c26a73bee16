scenario_programs += executable('watch', 'main.c', link_with: guest_library, dependencies: [harness_dep, math_dep])
