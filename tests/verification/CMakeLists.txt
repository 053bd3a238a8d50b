add_library(tribodamage_hertzian_pairs graded_block.cc hertz_contact.cc hertzian_pair.cc)
target_link_libraries(tribodamage_hertzian_pairs PRIVATE Boost::headers fmt::fmt)

tribodamage_add_tests(verification_tests
  SOURCES balance_test.cc bar_test.cc clamped_ring.cc convergence_test.cc deep_wear_test.cc discretisation_test.cc
          duty_test.cc failures_test.cc geometry_test.cc half_plane.cc holding_test.cc
          iterative_test.cc line_contact_test.cc moving_parts_test.cc parts.cc parts_test.cc periodic_heat_test.cc
          point_contact_test.cc point_laws_test.cc random_runs_test.cc
          recession_test.cc reciprocating_test.cc refinement_test.cc rolling_test.cc shapes_test.cc solid_motion_test.cc
          surfaces_test.cc tied_pieces_test.cc track_profile_test.cc transient_heat_test.cc
          warnings_test.cc wear_test.cc
  LIBRARIES tribodamage_test_problems tribodamage_mesh_import Boost::headers)

# These go through case files.
target_sources(verification_tests PRIVATE dovetail_test.cc hertzian_pairs_test.cc)
target_link_libraries(verification_tests PRIVATE tribodamage_hertzian_pairs tribodamage_cases_input_case fmt::fmt)
target_compile_definitions(verification_tests PRIVATE EXAMPLES="${PROJECT_SOURCE_DIR}/cases/examples")
