# Each folder of sources is one library, and may include only from the folders that were declared before it.

option(TRIBODAMAGE_UNITY "Compile each folder as one file, which parses Eigen and Boost once" ON)

# tribodamage_folder(PATH [USES folder...] [PUBLIC library...] [PRIVATE library...] [EXCEPT file...])
# PATH and USES are from the project's root. The target of solver/fem is tribodamage_solver_fem.
function(tribodamage_folder path)
  cmake_parse_arguments(PARSE_ARGV 1 FOLDER "" "" "USES;PUBLIC;PRIVATE;EXCEPT")
  tribodamage_order_folder(${path})
  string(REPLACE "/" "_" target "tribodamage_${path}")
  list(TRANSFORM FOLDER_USES REPLACE "/" "_")
  list(TRANSFORM FOLDER_USES PREPEND tribodamage_)
  foreach(used IN LISTS FOLDER_USES)
    if(NOT TARGET ${used})
      message(FATAL_ERROR "${path} uses ${used}, which does not come before it")
    endif()
  endforeach()

  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${path}/*.cc)
  list(TRANSFORM FOLDER_EXCEPT PREPEND ${PROJECT_SOURCE_DIR}/${path}/)
  list(REMOVE_ITEM sources ${FOLDER_EXCEPT} "")
  if(NOT sources)
    add_library(${target} INTERFACE)
    target_link_libraries(${target} INTERFACE ${FOLDER_USES} ${FOLDER_PUBLIC})
    return()
  endif()
  add_library(${target} STATIC ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TRIBODAMAGE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${target} PUBLIC ${FOLDER_USES} ${FOLDER_PUBLIC} PRIVATE ${FOLDER_PRIVATE} fmt::fmt)
  add_dependencies(${target} include_order)
endfunction()

# Gives a folder the next place in the order.
function(tribodamage_order_folder path)
  set_property(TARGET include_order APPEND PROPERTY FOLDERS ${path})
endfunction()

add_custom_target(include_order
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFOLDERS=$<TARGET_PROPERTY:include_order,FOLDERS>"
          -P ${PROJECT_SOURCE_DIR}/cmake/check_include_order.cmake
  VERBATIM)
