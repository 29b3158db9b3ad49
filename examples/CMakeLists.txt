foreach(program relay-lifetime relay-sweep relay-placement-example relay-benchmark)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${program}*.cc)
  if(${program}.cc IN_LIST sources)
    build_lib_example(
      NAME ${program}
      SOURCE_FILES ${sources}
      LIBRARIES_TO_LINK ${librelay-placement}
    )
  endif()
endforeach()
