subdir('base')
subdir('fom')
subdir('config')
