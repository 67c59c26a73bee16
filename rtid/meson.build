subdir('base')
subdir('fom')
