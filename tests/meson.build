subdir('fuzz')

benchmark(
  'speed',
  find_program('python3'),
  args: ['-B', files('benchmark/run.py'), accession],
  timeout: 0,
  verbose: true,
)

test('translations', find_program('../scripts/messages'), args: 'check')

check = dependency('check', required: false, include_type: 'system')
if not check.found()
  subdir_done()
endif

support = declare_dependency(
  link_with: static_library(
    'support',
    'support/browser.c', 'support/database.c', 'support/files.c', 'support/main.c', 'support/program.c',
    'support/workbooks.c',
    dependencies: [core, check],
    build_by_default: false,
  ),
  include_directories: 'support',
  dependencies: [core, check],
)

environment = {'TEST_PROGRAM': accession.full_path(), 'TEST_SOURCE': meson.project_source_root()}

# The slowest first, so that both ends of a parallel run finish together.
foreach name : [
  'years_model', 'backup', 'catalogue', 'crashes', 'daemon', 'lists', 'resolution_model', 'merge_model', 'corrections',
  'scans', 'scans_model', 'people', 'causes', 'tables', 'bundles', 'reimport', 'exports', 'accidents', 'damage', 'questions',
  'neighbours', 'loading', 'rules', 'editions', 'reports', 'keeping', 'service', 'commands',
  'trees', 'tei', 'finding_aids', 'xls', 'taking_out', 'german', 'sql', 'formats', 'text', 'names', 'manual',
]
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: support, build_by_default: false)
  test(name, program, env: environment, depends: accession, timeout: 1800)
endforeach
