find_package(muparser REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(udunits REQUIRED IMPORTED_TARGET udunits)

add_library(tribodamage_input
  input/body_section.cc
  input/boundary_section.cc
  input/case.cc
  input/contact_section.cc
  input/damage_section.cc
  input/document.cc
  input/draft.cc input/duty_section.cc
  input/findings.cc
  input/formula.cc
  input/geometry_rules.cc
  input/heat_section.cc
  input/height_axis.cc
  input/height_file.cc
  input/height_table.cc
  input/key.cc
  input/library_material.cc
  input/material_section.cc
  input/mechanical_rules.cc
  input/model_section.cc
  input/motion_section.cc
  input/node.cc
  input/own_laws.cc
  input/part_section.cc
  input/places.cc
  input/reliability_keys.cc
  input/run_section.cc
  input/schema.cc
  input/section.cc
  input/setting.cc
  input/surface_section.cc
  input/table.cc
  input/table_cells.cc
  input/table_layout.cc
  input/thermal_rules.cc
  input/toml_parser.cc
  input/typed_number.cc
  input/unit_spelling.cc
  input/units.cc
  input/values.cc
  input/variables.cc
)
target_link_libraries(tribodamage_input
  PUBLIC tribodamage_materials tribodamage_summaries tribodamage_text tribodamage_import
  PRIVATE tribodamage_mesh fmt::fmt muparser::muparser tomlplusplus::tomlplusplus
          PkgConfig::udunits tribodamage_material_library)

find_package(CLI11 2.1 REQUIRED)

add_library(tribodamage_cli cli/command_line.cc cli/launch.cc cli/outcome.cc cli/signals.cc)
target_link_libraries(tribodamage_cli PUBLIC tribodamage_input PRIVATE CLI11::CLI11 fmt::fmt Threads::Threads)

# `init`, and the JSON Schema.
target_sources(tribodamage_cli PRIVATE cli/init.cc input/json_schema.cc)
target_link_libraries(tribodamage_cli PRIVATE nlohmann_json::nlohmann_json tribodamage_material_library)
file(RELATIVE_PATH data_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/tribodamage)
set_source_files_properties(cli/init.cc PROPERTIES COMPILE_DEFINITIONS DATA_FROM_PROGRAM="${data_from_program}")

# It links neither deal.II nor VTK nor HDF5, so that help and refusals are instant.
add_executable(tribodamage cli/main.cc)
target_link_libraries(tribodamage PRIVATE tribodamage_cli tribodamage_output_folder)

add_executable(tribodamage-solver cli/given_fields.cc cli/memory_check.cc cli/on_ranks.cc cli/solver_main.cc)
target_link_libraries(tribodamage-solver PRIVATE tribodamage_cli tribodamage_postproc tribodamage_solver fmt::fmt)

add_library(tribodamage_inspect cli/inspect.cc cli/inspection.cc)
target_link_libraries(tribodamage_inspect
  PUBLIC tribodamage_cli PRIVATE tribodamage_output_folder fmt::fmt nlohmann_json::nlohmann_json)
target_link_libraries(tribodamage PRIVATE tribodamage_inspect)

add_library(tribodamage_inspect_with_vtk cli/inspect_with_vtk.cc)
target_link_libraries(tribodamage_inspect_with_vtk PUBLIC tribodamage_inspect tribodamage_field_import)
target_link_libraries(tribodamage-solver PRIVATE tribodamage_inspect_with_vtk)

add_library(tribodamage_model_input input/data_file.cc input/data_layout.cc input/reliability_model.cc input/run_life.cc)
target_link_libraries(tribodamage_model_input
  PUBLIC tribodamage_input tribodamage_life PRIVATE fmt::fmt nlohmann_json::nlohmann_json)

# `fit` and `reliability`, which only the light program links.
add_library(tribodamage_analyses
  cli/analyses.cc cli/fit.cc cli/fit_kinetics.cc cli/fit_life.cc cli/fit_trend.cc cli/fit_wear.cc)
target_link_libraries(tribodamage_analyses
  PUBLIC tribodamage_cli tribodamage_model_input tribodamage_reliability
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
target_link_libraries(tribodamage PRIVATE tribodamage_analyses)

add_library(tribodamage_resume cli/case_changes.cc cli/replay.cc cli/resume.cc)
target_link_libraries(tribodamage_resume
  PUBLIC tribodamage_cli tribodamage_postproc PRIVATE tribodamage_solver fmt::fmt)
target_link_libraries(tribodamage-solver PRIVATE tribodamage_resume)
add_subdirectory(sweep)
