find_package(utf8cpp REQUIRED)
find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel CommonMisc IOCore IOXML)
find_package(ZLIB REQUIRED)
pkg_check_modules(isal REQUIRED IMPORTED_TARGET GLOBAL libisal)
# The parallel flavour, which deal.II links too.
pkg_check_modules(hdf5_openmpi REQUIRED IMPORTED_TARGET GLOBAL hdf5-openmpi)
target_compile_definitions(PkgConfig::hdf5_openmpi INTERFACE OMPI_SKIP_MPICXX)

# These load neither VTK nor HDF5, so the light program can link them.
tribodamage_folder(postproc/text USES materials/base PRIVATE utf8cpp)
set_source_files_properties(text/version.cc PROPERTIES COMPILE_DEFINITIONS TRIBODAMAGE_VERSION="${PROJECT_VERSION}")
tribodamage_folder(postproc/folder USES postproc/text)
tribodamage_folder(postproc/pages USES postproc/folder PRIVATE nlohmann_json::nlohmann_json)
tribodamage_folder(postproc/summary USES postproc/pages solver/problem PRIVATE nlohmann_json::nlohmann_json)
tribodamage_folder(postproc/reliability USES postproc/summary materials/calibration
  PRIVATE Boost::headers nlohmann_json::nlohmann_json tribodamage_plain_eigen)
tribodamage_folder(postproc/sweep USES postproc/reliability PRIVATE nlohmann_json::nlohmann_json)

tribodamage_folder(postproc/vtk USES postproc/summary
  PRIVATE VTK::CommonCore VTK::CommonDataModel VTK::CommonMisc VTK::IOCore VTK::IOXML PkgConfig::isal)
tribodamage_folder(postproc/hdf5 USES postproc/vtk solver/parallel PRIVATE PkgConfig::hdf5_openmpi ZLIB::ZLIB)
# Exodus brings the serial HDF5. Whichever comes first on a program's link line answers all of our calls.
target_link_options(tribodamage_postproc_hdf5 INTERFACE
  "LINKER:--push-state,--no-as-needed,$<JOIN:${hdf5_openmpi_LINK_LIBRARIES},$<COMMA>>,--pop-state")

# A run's report.html, and its ParaView script, whose text is compiled in.
tribodamage_folder(postproc/report USES postproc/hdf5 PRIVATE PkgConfig::hdf5_openmpi)
file(READ report/open_in_paraview.py paraview_source)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/open_in_paraview.py)
configure_file(report/paraview_source.h.in generated/paraview_source.h @ONLY)
target_include_directories(tribodamage_postproc_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

tribodamage_folder(postproc USES postproc/report)
