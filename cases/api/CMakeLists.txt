# The library for researchers' programs: tribodamage-solver's code, linked into one archive. Its users need
# the shared libraries that the program needs, and none of their headers.
add_library(tribodamage_api_objects OBJECT tribodamage.cc)
target_link_libraries(tribodamage_api_objects PRIVATE nlohmann_json::nlohmann_json)

function(gather_archives target found)
  get_target_property(linked ${target} LINK_LIBRARIES)
  foreach(library IN LISTS linked)
    if(library MATCHES "^tribodamage_" AND NOT library IN_LIST ${found})
      get_target_property(type ${library} TYPE)
      if(type STREQUAL "STATIC_LIBRARY")
        list(APPEND ${found} ${library})
        gather_archives(${library} ${found})
      endif()
    endif()
  endforeach()
  set(${found} ${${found}} PARENT_SCOPE)
endfunction()
gather_archives(tribodamage-solver archives)
list(TRANSFORM archives REPLACE ".+" "$<TARGET_FILE:\\0>")

set(library ${PROJECT_BINARY_DIR}/lib/libtribodamage.a)
set(dependencies ${PROJECT_BINARY_DIR}/lib/libtribodamage-dependencies.ld)
set(objects $<TARGET_OBJECTS:tribodamage_api_objects> $<TARGET_OBJECTS:tribodamage-solver>)
add_custom_command(OUTPUT ${library} ${dependencies}
  COMMAND ${CMAKE_COMMAND} "-DOBJECTS=${objects}" "-DARCHIVES=${archives}" -DSOLVER=$<TARGET_FILE:tribodamage-solver>
          -DLIBRARY=${library} -DDEPENDENCIES=${dependencies} -DLINKER=${CMAKE_LINKER} -DNM=${CMAKE_NM}
          -DOBJCOPY=${CMAKE_OBJCOPY} -DOBJDUMP=${CMAKE_OBJDUMP} -DAR=${CMAKE_AR}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/make_library.cmake
  DEPENDS make_library.cmake tribodamage-solver tribodamage_api_objects ${objects}
  VERBATIM)
add_custom_target(tribodamage_library ALL DEPENDS ${library} ${dependencies})

# As the installed package has it.
add_library(tribodamage_api INTERFACE)
target_include_directories(tribodamage_api INTERFACE .)
target_link_libraries(tribodamage_api INTERFACE ${library} ${dependencies} Threads::Threads)
add_dependencies(tribodamage_api tribodamage_library)

# Never built here. It gives the lint a compile command.
add_library(tribodamage_api_example OBJECT EXCLUDE_FROM_ALL ../examples-api/own-laws/own_laws.cc)
target_link_libraries(tribodamage_api_example PRIVATE tribodamage_api)
