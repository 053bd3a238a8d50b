# Links OBJECTS, and what they need of ARCHIVES, into LIBRARY. Lists the shared libraries of SOLVER in DEPENDENCIES.
cmake_minimum_required(VERSION 3.25)
cmake_path(GET LIBRARY PARENT_PATH folder)
file(MAKE_DIRECTORY ${folder})
set(object ${folder}/tribodamage.o)
execute_process(COMMAND ${LINKER} -r -o ${object} ${OBJECTS} --start-group ${ARCHIVES} --end-group
  COMMAND_ERROR_IS_FATAL ANY)

# A program's own Eigen may be built for other vector instructions, and must not stand in for ours.
execute_process(COMMAND ${NM} --defined-only --format=posix ${object} OUTPUT_VARIABLE symbols
  COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "_Z[A-Za-z0-9_]*5Eigen[A-Za-z0-9_.]*" renamed "${symbols}")
list(REMOVE_DUPLICATES renamed)
list(TRANSFORM renamed REPLACE ".+" "\\0 \\0.tribodamage\n")
file(WRITE ${folder}/renamed.txt ${renamed})
# The program keeps its own main, and its own OpenMP: see solver/linalg/library_threads.cc.
execute_process(COMMAND ${OBJCOPY} --redefine-syms=${folder}/renamed.txt --localize-symbol=main
  --localize-symbol=GOMP_parallel --localize-symbol=blas_memory_alloc --localize-symbol=blas_memory_free ${object} COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE ${LIBRARY})
execute_process(COMMAND ${AR} rcsD ${LIBRARY} ${object} COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE ${object} ${folder}/renamed.txt)

# A linker script. It names each library by its run-time name, and keeps their order, which matters for HDF5.
execute_process(COMMAND ${OBJDUMP} -p ${SOLVER} OUTPUT_VARIABLE headers COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "NEEDED +lib[^\n]+" needed "${headers}")
list(TRANSFORM needed REPLACE "NEEDED +" "")
string(REGEX MATCH "(RUNPATH|RPATH) +([^\n]+)" unused "${headers}")
string(REPLACE ":" ";" search_path "${CMAKE_MATCH_2}")
set(script "")
foreach(name IN LISTS needed)
  find_file(path_of_${name} ${name} PATHS ${search_path} NO_DEFAULT_PATH)
  if(path_of_${name})
    string(APPEND script "INPUT(\"${path_of_${name}}\")\n")
  elseif(NOT name MATCHES "^lib(c|m|gcc_s|stdc\\+\\+)\\.so")
    string(APPEND script "INPUT(-l:${name})\n")
  endif()
endforeach()
file(WRITE ${DEPENDENCIES} "${script}")
