build_lib_example(
  NAME relay-lifetime
  SOURCE_FILES relay-lifetime.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-links
  SOURCE_FILES relay-links.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-sweep
  SOURCE_FILES relay-sweep.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-benchmark
  SOURCE_FILES relay-benchmark-chance.cc
               relay-benchmark-charges.cc
               relay-benchmark-ground.cc
               relay-benchmark-kits.cc
               relay-benchmark-links.cc
               relay-benchmark-loop.cc
               relay-benchmark-planning.cc
               relay-benchmark-simulation.cc
               relay-benchmark-tsch.cc
               relay-benchmark.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-placement-example
  SOURCE_FILES relay-placement-example.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-own-planner
  SOURCE_FILES relay-own-planner.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-own-path-loss
  SOURCE_FILES relay-own-path-loss.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-own-link-layer
  SOURCE_FILES relay-own-link-layer.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-own-nodes
  SOURCE_FILES relay-own-nodes.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-own-routing
  SOURCE_FILES relay-own-routing.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

build_lib_example(
  NAME relay-tsch-device
  SOURCE_FILES relay-tsch-device.cc
  LIBRARIES_TO_LINK ${librelay-placement}
)

# The module itself needs none of these, so a tree may be configured without them.
if(sixlowpan IN_LIST libs_to_build AND flow-monitor IN_LIST libs_to_build)
  build_lib_example(
    NAME relay-udp
    SOURCE_FILES relay-udp.cc
    LIBRARIES_TO_LINK ${librelay-placement} ${libinternet} ${libsixlowpan} ${libflow-monitor}
  )
endif()
