pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)

add_library(tribodamage_text STATIC encoding.cc file_bytes.cc limits.cc memory.cc nearest_name.cc text.cc)
target_link_libraries(tribodamage_text PRIVATE fmt::fmt PkgConfig::uchardet)
