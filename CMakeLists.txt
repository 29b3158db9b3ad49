find_package(Eigen3 REQUIRED NO_MODULE)
find_package(GSL REQUIRED)
find_package(Boost REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

string(REGEX MATCH "^3\\.([0-9]+)" matched "${NS3_VER}")
add_definitions(-DRELAY_NS3_MINOR=${CMAKE_MATCH_1})

include_directories(SYSTEM ${EIGEN3_INCLUDE_DIR} ${GSL_INCLUDE_DIRS} ${Boost_INCLUDE_DIRS})
include_directories(
  model model/site model/planning model/radio model/protocol
  helper helper/study helper/report helper/sweep
)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} model/*.cc helper/*.cc)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} model/*.h helper/*.h)
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test/*.cc)
set(public_headers)
foreach(header ${headers})
  file(STRINGS ${header} marked REGEX "@ingroup relay-placement")
  if(marked)
    list(APPEND public_headers ${header})
  endif()
endforeach()

build_lib(
  LIBNAME relay-placement
  SOURCE_FILES ${sources}
  HEADER_FILES ${public_headers}
  LIBRARIES_TO_LINK ${libenergy} ${liblr-wpan} ${libmobility} ${libstats} ${GSL_LIBRARIES}
  TEST_SOURCES ${tests}
)
