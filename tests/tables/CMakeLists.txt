find_package(ZLIB REQUIRED)

# Files of heights and workbooks. They need neither the solver nor VTK.
tribodamage_add_tests(tables_tests
  SOURCES height_formats_test.cc heights_test.cc scan_folder.cc workbook_test.cc
  LIBRARIES tribodamage_cases_input_tables fmt::fmt PkgConfig::libzip ZLIB::ZLIB)
