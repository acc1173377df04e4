cmake_minimum_required(VERSION 3.23)
project(flingbn VERSION 1.0.0 DESCRIPTION "Causal discovery from curves" LANGUAGES C CXX)

option(BUILD_TESTING "Build the tests" ON)
option(FLINGBN_UNITY "Compile each folder as one: faster from cold, slower after a small change" ON)
set(FLINGBN_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/layer.cmake)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
# Eigen 5 does not answer to a request for 3.4.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "Eigen 3.4 or later is needed, and ${Eigen3_VERSION} was found.")
endif()
find_path(BOOST_HEADERS boost/math/distributions.hpp REQUIRED)
add_library(Boost::headers INTERFACE IMPORTED)
target_include_directories(Boost::headers INTERFACE ${BOOST_HEADERS})
find_package(Qt6 6.4 REQUIRED COMPONENTS Core Gui Widgets Svg Charts)

add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
include(cmake/install.cmake)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
