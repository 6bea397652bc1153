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
  'jansson', 'libcrypto', 'libpq', 'libsystemd', 'libutf8proc', 'libuv', 'libxml-2.0',
  'libzip', 'xlsxwriter',
]
  libraries += dependency(name, include_type: 'system')
endforeach

site = []
foreach name : 'app.js catalogue.css dom.js index.html letter.js lists.js model.js parts.js person.js search.js'.split()
  site += 'export/site' / name
endforeach

catalogues = []
foreach language : ['de']
  catalogues += custom_target(
    input: '../po' / language + '.po',
    output: language + '.mo',
    command: [find_program('msgfmt'), '--check-format', '--output-file', '@OUTPUT@', '@INPUT@'],
  )
endforeach

embedded = custom_target(
  output: 'embedded.c',
  depfile: 'embedded.d',
  input: ['report/report.css', site, catalogues],
  command: [find_program('../scripts/embed'), '@OUTPUT@', '@DEPFILE@', meson.project_source_root() / 'sql', '@INPUT@'],
)

# Includes point down this list.
layers = {
  'cli': '''
    backup command correct db export import init inspect log options review show status
    verify watch''',
  'daemon': 'catalogue crash_count daemon finish held inbox safe_move status_files watches worker',
  'export': 'cmif export scans site',
  'import': 'answered_columns archive doubles importer input letters load receipt rejected reread scans',
  'stage': 'dates documents keys kinds lists stage stagers staging words',
  'table': 'columns field header header_parts kind meaning no_record reading table',
  'store': 'backup bag bag_check manifest restore store verify',
  'report': 'chart facts grid html outcome progress remarks review sheet terminal workbook',
  'format': '''
    ansel biff bundle cells cmif corresp csv decoder ead ead_component encoding gathered gedcom
    gedcom_index gedcom_lines gedcom_person json json_stream merges number_format ods ods_value ole
    package reader record skos sniff tag_tree tei tei_letter tei_person tei_register tei_text xls
    xls_sheet xlsx xlsx_book xlsx_extras xlsx_links xml''',
  'text': '''
    calendar damage date date_point date_vocabulary date_words ditto file_name identity likeness name
    name_list name_words page sieve sound text''',
  'db': 'cluster conninfo copy db derive dump programs schema server_tools sql upgrade',
  'base': '''
    assets buffer error files hash ini language log memory parallel setting_table settings stop
    tree utf8 word_set''',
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
