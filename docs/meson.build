scdoc = find_program('scdoc', required: false)
foreach page : scdoc.found() ? ['accession.1', 'accession.conf.5'] : []
  custom_target(
    input: page + '.scd',
    output: page,
    command: scdoc,
    feed: true,
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
  )
endforeach
