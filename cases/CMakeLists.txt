find_package(CLI11 2.1 REQUIRED)
find_package(muparser REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(udunits REQUIRED IMPORTED_TARGET udunits)
set(json nlohmann_json::nlohmann_json)

tribodamage_folder(cases/input/toml USES postproc/summary PRIVATE tomlplusplus::tomlplusplus)
tribodamage_folder(cases/input/units USES cases/input/toml PRIVATE muparser::muparser PkgConfig::udunits)
tribodamage_folder(cases/input/keys USES cases/input/units)
tribodamage_folder(cases/input/tables USES cases/input/keys mesh/surface
  PRIVATE PkgConfig::libzip pugixml::pugixml ZLIB::ZLIB)
tribodamage_folder(cases/input/schema USES cases/input/tables PRIVATE ${json})
tribodamage_folder(cases/input/sections USES cases/input/schema materials/library)
tribodamage_folder(cases/input/rules USES cases/input/sections)
tribodamage_folder(cases/input/case USES cases/input/rules materials/calibration PRIVATE Boost::headers)
tribodamage_folder(cases/input/reliability USES cases/input/case postproc/reliability PRIVATE ${json})

tribodamage_folder(cases/cli/command USES cases/input/reliability PRIVATE CLI11::CLI11 ${json} Threads::Threads)
file(RELATIVE_PATH data_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/tribodamage)
set_source_files_properties(cli/command/init.cc PROPERTIES
  COMPILE_DEFINITIONS DATA_FROM_PROGRAM="${data_from_program}")
tribodamage_folder(cases/cli/analyses USES cases/cli/command PRIVATE ${json})
tribodamage_folder(cases/cli/inspect USES cases/cli/command PRIVATE ${json})
# All but the solver, so that the light program can refuse a sweep.
tribodamage_folder(cases/sweep USES cases/cli/command postproc/sweep PRIVATE Boost::headers ${json})
tribodamage_folder(cases/run USES cases/sweep cases/cli/inspect mesh/import/fields postproc solver)

tribodamage_order_folder(cases/api)
tribodamage_order_folder(cases/cli)

# It links neither deal.II nor VTK nor HDF5, so that help and refusals are instant.
add_executable(tribodamage cli/main.cc)
target_link_libraries(tribodamage PRIVATE
  tribodamage_cases_cli_analyses tribodamage_cases_cli_inspect tribodamage_cases_sweep)

add_subdirectory(api)
add_executable(tribodamage-solver cli/solver_main.cc cli/blas_buffers.cc)
target_link_libraries(tribodamage-solver PRIVATE tribodamage::tribodamage gomp ${CMAKE_DL_LIBS})
# The loader searches the libraries in order for each of deal.II's many symbols, so naming it here saves 0.1 s a run.
list(GET DEAL_II_LIBRARIES_RELEASE 0 deal_library)
target_link_libraries(tribodamage-solver PRIVATE -Wl,--push-state,--no-as-needed ${deal_library} -Wl,--pop-state)
