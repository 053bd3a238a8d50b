# What several folders use. A folder finds the libraries that only it needs.
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)

# Eigen hands its large products to OpenBLAS, which picks its vector code at run time.
find_package(PkgConfig REQUIRED)
pkg_check_modules(OPENBLAS REQUIRED IMPORTED_TARGET openblas)
target_compile_definitions(Eigen3::Eigen INTERFACE EIGEN_USE_BLAS)
target_link_libraries(Eigen3::Eigen INTERFACE PkgConfig::OPENBLAS)

# deal.II's own macro would put its -std=c++17 and -g on every file, so only its paths and libraries are taken.
find_package(deal.II 9.4 REQUIRED)
add_library(tribodamage_deal INTERFACE)
target_include_directories(tribodamage_deal SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(tribodamage_deal INTERFACE ${DEAL_II_USER_DEFINITIONS})
target_link_libraries(tribodamage_deal INTERFACE ${DEAL_II_LIBRARIES_RELEASE})
