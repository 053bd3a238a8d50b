find_package(MPI REQUIRED COMPONENTS C)

# The writers use it too, without the rest of the solver.
add_library(tribodamage_ranks STATIC ranks.cc)
target_link_libraries(tribodamage_ranks PRIVATE MPI::MPI_C)
target_compile_definitions(tribodamage_ranks PRIVATE OMPI_SKIP_MPICXX)
