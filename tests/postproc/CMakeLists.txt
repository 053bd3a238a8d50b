find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel IOXML IOXMLParser)

tribodamage_add_tests(postproc_tests
  SOURCES hdf5_files_test.cc output_folder_test.cc progress_test.cc result_writer_test.cc sample_run.cc
          run_report_test.cc summary_json_test.cc summary_table_test.cc vtk_files_test.cc
  LIBRARIES tribodamage_postproc nlohmann_json::nlohmann_json PkgConfig::hdf5_openmpi
            VTK::CommonCore VTK::CommonDataModel VTK::IOXML VTK::IOXMLParser)
