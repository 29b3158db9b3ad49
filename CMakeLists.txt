set(relay_version 1.0.0)
option(RELAY_WERROR "Treat compiler warnings in relay-placement as errors" OFF)

include(${CMAKE_CURRENT_SOURCE_DIR}/utils/requirements.cmake)

# Up to ns-3.42 a separate target does the compiling, so these settings are the directory's.
add_definitions(-DRELAY_NS3_MINOR=${relay_ns3_minor})
set_source_files_properties(
  helper/study/relay-version.cc
  PROPERTIES COMPILE_DEFINITIONS "RELAY_VERSION=\"${relay_version}\";RELAY_NS3_VERSION=\"${NS3_VER}\""
)
add_compile_options(-Wall -Wextra)
if(RELAY_WERROR)
  add_compile_options(-Werror)
  # For CI: GCC would name headers by their real paths, so that ccache could not share objects
  # between the launcher's link to the checkout and the clone of utils/check-install.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-canonical-system-headers>)
endif()

# ns-3's own headers are not clean under -Wextra.
include_directories(SYSTEM ${CMAKE_OUTPUT_DIRECTORY}/include ${relay_system_includes})
# As options, not include_directories(), which ns-3 would export to users' programs.
foreach(folder model model/site model/planning model/radio model/protocol
               helper helper/study helper/report helper/sweep
)
  add_compile_options(-I${CMAKE_CURRENT_SOURCE_DIR}/${folder})
endforeach()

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
  LIBRARIES_TO_LINK ${libenergy} ${liblr-wpan} ${libmobility} ${libstats} ${relay_system_libraries}
  TEST_SOURCES ${tests}
)
