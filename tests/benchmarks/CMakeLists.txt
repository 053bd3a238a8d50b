find_package(benchmark REQUIRED)

add_executable(benchmarks
  ball_on_disc.cc calculix.cc calculix_ball.cc calculix_dovetail.cc calculix_fretting.cc exposure.cc frames.cc
  fretting.cc main.cc program.cc reading.cc redundancy.cc scale.cc sliding.cc tetrahedra_ball.cc)
target_link_libraries(benchmarks PRIVATE
  tribodamage_solver tribodamage_hertzian_pairs benchmark::benchmark fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(benchmarks PRIVATE
  PROGRAM="$<TARGET_FILE:tribodamage>" BENCHMARK_CASES="${CMAKE_CURRENT_SOURCE_DIR}")
add_dependencies(benchmarks tribodamage tribodamage-solver)
