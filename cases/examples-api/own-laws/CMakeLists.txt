cmake_minimum_required(VERSION 3.16)
project(own_laws LANGUAGES CXX)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(tribodamage 0.1 REQUIRED)
add_executable(own-laws own_laws.cc)
target_link_libraries(own-laws PRIVATE tribodamage::tribodamage)
