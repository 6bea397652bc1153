# As an example only, so that installing again never overwrites anyone's settings.
install_data('accession.conf', install_dir: get_option('datadir') / 'doc/accession/examples')
install_data('accession.bash', rename: 'accession', install_dir: get_option('datadir') / 'bash-completion/completions')
