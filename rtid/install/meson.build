places = {
  'bindir': get_option('prefix') / get_option('bindir'),
  'datadir': get_option('prefix') / get_option('datadir'),
  'version': meson.project_version(),
  'options': '@options@',
}
install_data('rtid.ini', install_dir: get_option('datadir') / 'rtid')
configure_file(input: 'rtid.service.in', output: 'rtid.service', configuration: places, install_dir: 'lib/systemd/system')

if meson.can_run_host_binaries()
  custom_target(
    input: configure_file(input: 'rtid.1.in', output: 'rtid.1.template', configuration: places),
    output: 'rtid.1',
    command: [find_program('write_manual.sh'), '@INPUT@', rtid],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
