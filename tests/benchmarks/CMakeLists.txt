find_package(benchmark REQUIRED)

add_executable(benchmarks ball_on_disc.cc calculix.cc fretting.cc main.cc program.cc redundancy.cc sliding.cc)
target_link_libraries(benchmarks PRIVATE benchmark::benchmark fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(benchmarks PRIVATE
  PROGRAM="$<TARGET_FILE:tribodamage>" BENCHMARK_CASES="${CMAKE_CURRENT_SOURCE_DIR}")
target_sources(benchmarks PRIVATE frames.cc)
target_sources(benchmarks PRIVATE reading.cc)
add_dependencies(benchmarks tribodamage tribodamage-solver)
