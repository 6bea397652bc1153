project(
  'accession', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 0.62',
  default_options: ['c_std=gnu17', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DACCESSION_VERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)

subdir('src')

accession = executable('accession', 'src/cli/main.c', c_args: strict, dependencies: core, install: true)

foreach folder : ['config', 'docs', 'systemd', 'tests']
  subdir(folder)
endforeach
