strict = cc.get_supported_arguments(
  '-Wcast-qual',
  '-Wconversion',
  '-Wduplicated-cond',
  '-Wformat=2',
  '-Wimplicit-fallthrough',
  '-Wlogical-op',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
)

libraries = [cc.find_library('csv'), cc.find_library('m'), dependency('threads')]
foreach name : [
  'inih', 'jansson', 'libcrypto', 'libpq', 'libsystemd', 'libutf8proc', 'libuv', 'libxml-2.0',
  'libzip', 'xlsxwriter',
]
  libraries += dependency(name, include_type: 'system')
endforeach

embedded = custom_target(
  output: 'embedded.c',
  depfile: 'embedded.d',
  input: 'report/report.css',
  command: [find_program('../scripts/embed'), '@OUTPUT@', '@DEPFILE@', meson.project_source_root() / 'sql', '@INPUT@'],
)

# Includes point down this list.
layers = {
  'cli': '''
    command correct db export import init inspect log options review show status
    verify watch''',
  'daemon': 'crash_count daemon finish held inbox safe_move status_files watches worker',
  'export': 'export',
  'import': 'answered_columns archive doubles importer input load receipt rejected reread scans',
  'stage': 'dates documents keys kinds lists stage stagers staging words',
  'table': 'columns field header header_parts kind meaning no_record reading table',
  'store': 'store verify',
  'report': 'chart facts grid html outcome progress remarks review sheet terminal workbook',
  'format': '''
    bundle cells cmif csv decoder encoding json json_stream merges number_format ods ods_value
    package reader record skos sniff tag_tree xlsx xlsx_book xlsx_extras xlsx_links xml''',
  'text': '''
    calendar damage date date_point date_vocabulary date_words ditto file_name identity likeness name
    name_list name_words page sieve sound text''',
  'db': 'cluster conninfo copy db derive schema server_tools sql',
  'base': 'buffer error files hash log memory parallel setting_table settings stop utf8 word_set',
}
sources = []
foreach layer, names : layers
  foreach name : names.split()
    sources += files(layer / name + '.c')
  endforeach
endforeach

core = declare_dependency(
  link_with: static_library('core', sources, embedded, c_args: strict, dependencies: libraries),
  include_directories: '.',
  dependencies: libraries,
)
