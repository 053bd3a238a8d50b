find_package(utf8cpp REQUIRED)
find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel CommonMisc IOXML)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
# The parallel flavour, which deal.II links too.
pkg_check_modules(hdf5_openmpi REQUIRED IMPORTED_TARGET GLOBAL hdf5-openmpi)
target_compile_definitions(PkgConfig::hdf5_openmpi INTERFACE OMPI_SKIP_MPICXX)

# These two load neither VTK nor HDF5, so the light program can link them.
add_library(tribodamage_output_folder STATIC durable_file.cc folder_lock.cc output_folder.cc result_files.cc)
target_link_libraries(tribodamage_output_folder PRIVATE fmt::fmt)

add_library(tribodamage_summaries STATIC
  escaped.cc page.cc plot.cc plot_scale.cc plot_svg.cc
  printable.cc progress.cc readable.cc summary_json.cc summary_table.cc version.cc)
target_link_libraries(tribodamage_summaries
  PUBLIC tribodamage_materials
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json utf8cpp)
set_source_files_properties(version.cc PROPERTIES COMPILE_DEFINITIONS TRIBODAMAGE_VERSION="${PROJECT_VERSION}")

add_library(tribodamage_postproc STATIC
  grid_validation.cc hdf5_group.cc hdf5_pieces.cc hdf5_results.cc history.cc piece_writer.cc result_writer.cc
  vtk_file.cc vtk_series.cc)
target_link_libraries(tribodamage_postproc
  PUBLIC tribodamage_output_folder tribodamage_ranks tribodamage_summaries
  PRIVATE fmt::fmt PkgConfig::hdf5_openmpi VTK::CommonCore VTK::CommonDataModel VTK::CommonMisc VTK::IOXML)
# Exodus brings the serial HDF5. Whichever comes first on a program's link line answers all of our calls.
target_link_options(tribodamage_postproc INTERFACE
  "LINKER:--push-state,--no-as-needed,$<JOIN:${hdf5_openmpi_LINK_LIBRARIES},$<COMMA>>,--pop-state")
target_sources(tribodamage_postproc PRIVATE checkpoint_writer.cc checksum.cc hdf5_group_reading.cc stored_run.cc)
target_link_libraries(tribodamage_postproc PRIVATE ZLIB::ZLIB)

# A run's report.html, and its ParaView script, whose text is compiled in.
file(READ run_report/open_in_paraview.py paraview_source)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS run_report/open_in_paraview.py)
configure_file(run_report/paraview_source.h.in generated/paraview_source.h @ONLY)
set_source_files_properties(run_report/run_report.cc PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
target_sources(tribodamage_postproc PRIVATE
  run_report/answers.cc run_report/contact_plots.cc run_report/curves.cc run_report/damage_plots.cc
  run_report/field_maps.cc run_report/finished_run.cc run_report/run_report.cc run_report/section.cc
  run_report/stored_run.cc run_report/wear_plots.cc)

add_library(tribodamage_reliability STATIC
  report.cc
  reliability/availability_reports.cc reliability/layer_chain.cc reliability/life_reports.cc
  reliability/long_run.cc reliability/markov_graph.cc reliability/redundancy.cc reliability/renewal.cc
  reliability/state_graph.cc reliability/time_integral.cc reliability/transient.cc)
target_link_libraries(tribodamage_reliability
  PUBLIC tribodamage_calibration tribodamage_output_folder tribodamage_summaries
  PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json tribodamage_plain_eigen)

add_subdirectory(sweep)
