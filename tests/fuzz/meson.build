fuzz_samples = files(
  '../../samples/1-tags.xml', '../../samples/1-vocabulary.rdf', '../../samples/2-persons.csv',
  '../../samples/4-blechkiste.xlsx', '../../samples/4-edition.xml', '../../samples/4-letters.csv',
  '../../samples/4-nachlass.ods', '../../samples/5-scans/Q-001.pdf',
  '../formats/aid.xml', '../formats/letter.xml', '../formats/list.xls', '../formats/register.xml', '../formats/tree.ged',
)
foreach name : ['biff', 'date', 'file_name', 'header', 'name', 'sheet', 'sniff', 'table']
  # scripts/fuzz builds these, with clang.
  executable(
    'fuzz_' + name,
    name + '.c',
    link_args: '-fsanitize=fuzzer',
    dependencies: core,
    build_by_default: false,
  )
  test(
    'fuzz_' + name,
    executable('seeded_' + name, name + '.c', 'driver.c', dependencies: core, build_by_default: false),
    args: [files('words.dict'), fuzz_samples],
    timeout: 600,
  )
endforeach
