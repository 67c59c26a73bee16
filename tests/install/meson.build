# A sanitized library cannot be linked into a plain program.
if get_option('b_sanitize') == 'none'
  test('install', find_program('run'), args: ['build', meson.project_build_root()], timeout: 300)
endif
