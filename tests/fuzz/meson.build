# scripts/fuzz builds these, with clang.
foreach name : ['date', 'file_name', 'name', 'sheet', 'sniff', 'table']
  executable(
    'fuzz_' + name,
    name + '.c',
    link_args: '-fsanitize=fuzzer',
    dependencies: core,
    build_by_default: false,
  )
endforeach
