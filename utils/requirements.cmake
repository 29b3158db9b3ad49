# Checks what relay-placement needs of its surroundings, and names what is wrong.
# Sets relay_ns3_minor, relay_has_gdal, relay_system_includes and relay_system_libraries.

get_filename_component(relay_folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
if(NOT relay_folder STREQUAL "relay-placement")
  message(
    FATAL_ERROR
      "relay-placement is in a folder named '${relay_folder}', but ns-3 finds a module by its "
      "folder's name. Rename contrib/${relay_folder} to contrib/relay-placement."
  )
endif()

set(relay_oldest_minor 37)
set(relay_newest_minor 48)
# A release candidate may call itself ns-3.45.rc1.
if(NS3_VER MATCHES "^(ns-)?3\\.([0-9]+)")
  set(relay_ns3_minor ${CMAKE_MATCH_2})
elseif(NS3_VER STREQUAL "3-dev")
  math(EXPR relay_ns3_minor "${relay_newest_minor} + 1")
elseif(NOT NS3_VER)
  message(
    FATAL_ERROR
      "relay-placement is built from within ns-3. Put it in ns-3's contrib folder and configure "
      "ns-3, or use ./ns3 in this folder, which does both."
  )
else()
  set(relay_ns3_minor 0)
endif()
if(relay_ns3_minor LESS relay_oldest_minor)
  message(
    FATAL_ERROR
      "relay-placement does not support ns-${NS3_VER}. "
      "Use a release from ns-3.${relay_oldest_minor} to ns-3.${relay_newest_minor}."
  )
elseif(relay_ns3_minor GREATER relay_newest_minor)
  message(
    WARNING "relay-placement is untested on ns-${NS3_VER}; the newest tested is ns-3.${relay_newest_minor}."
  )
endif()

# Eigen's package file takes a version to mean that major version only.
find_package(Eigen3 QUIET NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.3)
  set(Eigen3_FOUND FALSE)
endif()
find_package(GSL QUIET)
# CMake 3.30 retires FindBoost for Boost's own package file, which sets the same variables.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()
find_package(Boost 1.71 QUIET)
find_package(nlohmann_json 3.9 QUIET)
find_package(EXPAT QUIET)
find_package(PNG 1.6.22 QUIET)
find_package(Threads REQUIRED)
# Debian ships no CMake package file for GeographicLib, and its name changed in version 2.
find_path(RELAY_GEOGRAPHIC_INCLUDE GeographicLib/Geodesic.hpp)
find_library(RELAY_GEOGRAPHIC_LIBRARY NAMES GeographicLib Geographic)
mark_as_advanced(RELAY_GEOGRAPHIC_INCLUDE RELAY_GEOGRAPHIC_LIBRARY)

set(relay_missing "")
macro(relay_require found name package)
  if(NOT ${found})
    string(APPEND relay_missing "\n  ${name} (Debian and Ubuntu: ${package})")
  endif()
endmacro()
relay_require(Eigen3_FOUND "Eigen 3.3 or later" libeigen3-dev)
relay_require(GSL_FOUND "GSL" libgsl-dev)
relay_require(Boost_FOUND "Boost 1.71 or later" libboost-dev)
relay_require(nlohmann_json_FOUND "nlohmann-json 3.9 or later" nlohmann-json3-dev)
relay_require(EXPAT_FOUND "expat" libexpat1-dev)
relay_require(PNG_FOUND "libpng 1.6.22 or later" libpng-dev)
set(relay_geographic_package "libgeographiclib-dev, or libgeographic-dev on Ubuntu 22.04")
relay_require(RELAY_GEOGRAPHIC_INCLUDE "GeographicLib's headers" "${relay_geographic_package}")
relay_require(RELAY_GEOGRAPHIC_LIBRARY "GeographicLib" "${relay_geographic_package}")
if(relay_missing)
  message(FATAL_ERROR "relay-placement needs libraries that were not found:${relay_missing}")
endif()

get_target_property(relay_eigen_includes Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
get_target_property(relay_json_includes nlohmann_json::nlohmann_json INTERFACE_INCLUDE_DIRECTORIES)
set(relay_system_includes
    ${relay_eigen_includes} ${relay_json_includes} ${GSL_INCLUDE_DIRS} ${Boost_INCLUDE_DIRS}
    ${RELAY_GEOGRAPHIC_INCLUDE} ${EXPAT_INCLUDE_DIRS} ${PNG_INCLUDE_DIRS}
)
set(relay_system_libraries ${GSL_LIBRARIES} ${RELAY_GEOGRAPHIC_LIBRARY} ${EXPAT_LIBRARIES} ${PNG_LIBRARIES})

# Only elevation models, GIS formats and workbooks need GDAL.
option(RELAY_GDAL "Read elevation models, GIS formats and workbooks with GDAL, if it is installed" ON)
set(relay_has_gdal FALSE)
if(RELAY_GDAL)
  find_path(RELAY_GDAL_INCLUDE gdal.h PATH_SUFFIXES gdal)
  find_library(RELAY_GDAL_LIBRARY NAMES gdal)
  mark_as_advanced(RELAY_GDAL_INCLUDE RELAY_GDAL_LIBRARY)
  if(RELAY_GDAL_INCLUDE AND RELAY_GDAL_LIBRARY)
    set(relay_has_gdal TRUE)
    list(APPEND relay_system_libraries ${RELAY_GDAL_LIBRARY})
  endif()
endif()
if(NOT relay_has_gdal)
  message(STATUS "relay-placement reads only tables and JSON without GDAL (Debian and Ubuntu: libgdal-dev)")
endif()
