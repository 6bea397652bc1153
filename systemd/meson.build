install_data(
  'accession.service', 'accession-backfill@.service', 'accession-backup.service', 'accession-backup.timer',
  install_dir: 'lib/systemd/system',
)
install_data('accession.sysusers', rename: 'accession.conf', install_dir: 'lib/sysusers.d')
install_data('accession.tmpfiles', rename: 'accession.conf', install_dir: 'lib/tmpfiles.d')
