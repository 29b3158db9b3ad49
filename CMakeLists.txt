set(relay_version 1.2.0-dev)
option(RELAY_WERROR "Treat compiler warnings in relay-placement as errors" OFF)
option(RELAY_CHECKS "Build relay-placement with logs and asserts, whatever ns-3's profile" OFF)

include(${CMAKE_CURRENT_SOURCE_DIR}/utils/requirements.cmake)

# Up to ns-3.42 a separate target does the compiling, so these settings are the directory's.
add_definitions(-DRELAY_NS3_MINOR=${relay_ns3_minor})
set_source_files_properties(
  helper/study/relay-version.cc
  PROPERTIES COMPILE_DEFINITIONS "RELAY_VERSION=\"${relay_version}\";RELAY_NS3_VERSION=\"${NS3_VER}\""
)
set(relay_gdal_sources "")
if(relay_has_gdal)
  foreach(name archive confined gis-unpacker ogr-layers raster raster-files reference-system)
    list(APPEND relay_gdal_sources model/io/gdal/relay-${name}.cc)
  endforeach()
  set_source_files_properties(${relay_gdal_sources} PROPERTIES COMPILE_OPTIONS "-isystem${RELAY_GDAL_INCLUDE}")
  set_source_files_properties(model/io/gis/relay-without-gdal.cc PROPERTIES COMPILE_DEFINITIONS RELAY_HAS_GDAL)
endif()
add_compile_options(-Wall -Wextra)
if(RELAY_WERROR)
  add_compile_options(-Werror)
  # For CI: GCC would name headers by their real paths, so that ccache could not share objects
  # between the launcher's link to the checkout and the clone of utils/check-install.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-canonical-system-headers>)
endif()
if(RELAY_CHECKS)
  add_compile_options(-DNS3_LOG_ENABLE -DNS3_ASSERT_ENABLE -O1)
endif()

# These take little of a run and much of the first build, so they are optimised less.
if(CMAKE_BUILD_TYPE MATCHES "^[Rr]elease$")
  file(GLOB_RECURSE relay_cold_sources helper/study/*.cc helper/sweep/*.cc helper/report/*.cc
       model/io/*.cc model/text/*.cc)
  set_property(SOURCE ${relay_cold_sources} APPEND PROPERTY COMPILE_OPTIONS -O1)
endif()

# The searches take millions of square roots, and never read errno. Results are the same.
file(GLOB_RECURSE relay_hot_sources model/planning/*.cc)
set_property(SOURCE ${relay_hot_sources} APPEND PROPERTY COMPILE_OPTIONS -fno-math-errno)

# ns-3's own headers are not clean under -Wextra.
include_directories(SYSTEM ${CMAKE_OUTPUT_DIRECTORY}/include ${relay_system_includes})
# As options, not include_directories(), which ns-3 would export to users' programs.
file(STRINGS ${CMAKE_CURRENT_SOURCE_DIR}/utils/layers.txt relay_layers REGEX "^[a-z]")
list(TRANSFORM relay_layers REPLACE " .*" "")
foreach(folder ${relay_layers} test)
  add_compile_options(-I${CMAKE_CURRENT_SOURCE_DIR}/${folder})
endforeach()

# These profiles are compiled in, so that an installed module needs no files.
set(relay_profile_texts "")
foreach(name nrf52840 cc2538 cc2650 cc1312 sx1262 cc1312-915 sx1262-915 cc1312-contiki sx1262-board)
  set(profile ${CMAKE_CURRENT_SOURCE_DIR}/radios/${name}.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${profile})
  file(READ ${profile} text)
  string(APPEND relay_profile_texts "{\"${name}\", R\"profile(${text})profile\"},\n")
endforeach()
file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/relay-profile-texts.inc CONTENT "${relay_profile_texts}")
set_source_files_properties(
  model/link/relay-built-in-radios.cc PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}
)

# ns-3 writes a stub that includes each public header, and never mends one whose header has moved.
file(GLOB relay_stubs ${CMAKE_HEADER_OUTPUT_DIRECTORY}/relay-*.h)
foreach(stub ${relay_stubs})
  set(line "")
  if(EXISTS ${stub})
    file(STRINGS ${stub} line LIMIT_COUNT 1)
  endif()
  set(header ${stub})
  if(line MATCHES "^#include \"(/.*)\"")
    set(header "${CMAKE_MATCH_1}")
  endif()
  if(NOT EXISTS "${header}")
    file(REMOVE ${stub})
  endif()
endforeach()

# HEADER_FILES is the public API, which later releases must keep working. The others are internal.
build_lib(
  LIBNAME relay-placement
  SOURCE_FILES
    ${relay_gdal_sources}
    helper/relay-capture.cc
    helper/relay-delay-meter.cc
    helper/relay-delivery.cc
    helper/relay-node-parts.cc
    helper/relay-lifetime-monitor.cc
    helper/relay-packet-log.cc
    helper/relay-placement-helper.cc
    helper/relay-routes.cc
    helper/relay-schedule-file.cc
    helper/relay-tsch-helper.cc
    helper/report/relay-bill.cc
    helper/report/relay-headline.cc
    helper/report/relay-html.cc
    helper/report/relay-installer-table.cc
    helper/report/relay-link-chances.cc
    helper/report/relay-link-profile.cc
    helper/report/relay-links-page.cc
    helper/report/relay-map-legend.cc
    helper/report/relay-map-view.cc
    helper/report/relay-map.cc
    helper/report/relay-outcome.cc
    helper/report/relay-relief.cc
    helper/report/relay-report-sections.cc
    helper/report/relay-report.cc
    helper/report/relay-run-charts.cc
    helper/report/relay-second-visit.cc
    helper/report/relay-survey-form.cc
    helper/report/relay-survey-view.cc
    helper/report/relay-chart.cc
    helper/report/relay-svg.cc
    helper/report/relay-sweep-page.cc
    helper/report/relay-text-table.cc
    helper/simulation/relay-death-estimate.cc
    helper/simulation/relay-drain-meter.cc
    helper/simulation/relay-forecast.cc
    helper/simulation/relay-run-findings.cc
    helper/simulation/relay-sampler.cc
    helper/simulation/relay-simulation.cc
    helper/simulation/relay-trial.cc
    helper/simulation/relay-whole-run.cc
    helper/study/relay-caution.cc
    helper/study/relay-draft.cc
    helper/study/relay-flags.cc
    helper/study/relay-layer-flag.cc
    helper/study/relay-lifetime-program.cc
    helper/study/relay-links-program.cc
    helper/study/relay-listed-powers.cc
    helper/study/relay-ns3-setting.cc
    helper/study/relay-output-folder.cc
    helper/study/relay-parameter-table.cc
    helper/study/relay-parameters.cc
    helper/study/relay-progress-meter.cc
    helper/study/relay-request.cc
    helper/study/relay-review.cc
    helper/study/relay-run-tables.cc
    helper/study/relay-study-files.cc
    helper/study/relay-study-ground.cc
    helper/study/relay-study-input.cc
    helper/study/relay-study-keep.cc
    helper/study/relay-study-kits.cc
    helper/study/relay-study-links.cc
    helper/study/relay-study-survey.cc
    helper/study/relay-study-table.cc
    helper/study/relay-study.cc
    helper/study/relay-summary.cc
    helper/study/relay-unused-settings.cc
    helper/study/relay-version.cc
    helper/sweep/relay-paper-claims.cc
    helper/sweep/relay-paper-figures.cc
    helper/sweep/relay-paper-preset.cc
    helper/sweep/relay-plot.cc
    helper/sweep/relay-run-figures.cc
    helper/sweep/relay-run-store.cc
    helper/sweep/relay-sweep-account.cc
    helper/sweep/relay-sweep-comparison.cc
    helper/sweep/relay-sweep-faults.cc
    helper/sweep/relay-sweep-files.cc
    helper/sweep/relay-sweep-findings.cc
    helper/sweep/relay-sweep-grid.cc
    helper/sweep/relay-sweep-plots.cc
    helper/sweep/relay-sweep-program.cc
    helper/sweep/relay-sweep-statistics.cc
    helper/sweep/relay-sweep-wording.cc
    helper/sweep/relay-sweep.cc
    model/relay-finding.cc
    model/channel/relay-channel-loss.cc
    model/channel/relay-listener.cc
    model/channel/relay-neighbour-channel.cc
    model/channel/relay-propagation.cc
    model/collection/relay-collector.cc
    model/collection/relay-forwarder.cc
    model/collection/relay-header.cc
    model/collection/relay-source-application.cc
    model/energy/relay-battery.cc
    model/energy/relay-energy-model.cc
    model/energy/relay-solar-panel.cc
    model/energy/relay-state-energy-model.cc
    model/io/relay-area-properties.cc
    model/io/relay-area-reader.cc
    model/io/relay-device-writer.cc
    model/io/relay-input-file.cc
    model/io/relay-kit-cells.cc
    model/io/relay-kit-reader.cc
    model/io/relay-link-columns.cc
    model/io/relay-link-table.cc
    model/io/relay-node-list.cc
    model/io/relay-obstacle-reader.cc
    model/io/relay-plan-cells.cc
    model/io/relay-plan-columns.cc
    model/io/relay-random-site.cc
    model/io/relay-row-reader.cc
    model/io/relay-sense.cc
    model/io/relay-sink-option.cc
    model/io/relay-site-reader.cc
    model/io/relay-site-writer.cc
    model/io/relay-station-names.cc
    model/io/relay-trace-reader.cc
    model/io/relay-unknown-values.cc
    model/io/relay-zones.cc
    model/io/geo/relay-geojson.cc
    model/io/geo/relay-json.cc
    model/io/geo/relay-polygon-repair.cc
    model/io/geo/relay-projection.cc
    model/io/geo/relay-wkt.cc
    model/io/gis/relay-gis-file.cc
    model/io/gis/relay-reprojection.cc
    model/io/gis/relay-system-sense.cc
    model/io/gis/relay-without-gdal.cc
    model/io/gis/relay-xml-guard.cc
    model/io/raster/relay-ground-sense.cc
    model/io/raster/relay-site-frame.cc
    model/io/raster/relay-terrain-reader.cc
    model/io/table/relay-added-columns.cc
    model/io/table/relay-aligned-text.cc
    model/io/table/relay-columns.cc
    model/io/table/relay-feature-table.cc
    model/io/table/relay-grid.cc
    model/io/table/relay-heading.cc
    model/io/table/relay-hemispheres.cc
    model/io/table/relay-json-lists.cc
    model/io/table/relay-layers.cc
    model/io/table/relay-position-cell.cc
    model/io/table/relay-table-layout.cc
    model/io/table/relay-table.cc
    model/io/table/relay-typed-table.cc
    model/text/relay-csv.cc
    model/text/relay-decimal-mark.cc
    model/text/relay-quantity.cc
    model/text/relay-price.cc
    model/text/relay-text.cc
    model/text/relay-unit.cc
    model/text/relay-words.cc
    model/link/relay-bands.cc
    model/link/relay-built-in-radios.cc
    model/link/relay-chance.cc
    model/link/relay-changes.cc
    model/link/relay-csma-contention.cc
    model/link/relay-diffraction.cc
    model/link/relay-frame.cc
    model/link/relay-ground-loss.cc
    model/link/relay-landscape.cc
    model/link/relay-link-predictor.cc
    model/link/relay-obstacle-index.cc
    model/link/relay-site-fit.cc
    model/link/relay-survey.cc
    model/link/relay-hearing.cc
    model/link/relay-link-budget.cc
    model/link/relay-modulation.cc
    model/link/relay-packet-cost.cc
    model/link/relay-path-loss.cc
    model/link/relay-profile-file.cc
    model/link/relay-radio-profile.cc
    model/link/relay-saved-radio.cc
    model/link/relay-slot-timing.cc
    model/link/relay-standing.cc
    model/mac/relay-csma-link-layer.cc
    model/mac/relay-frame-event.cc
    model/mac/relay-link-layer.cc
    model/mac/relay-sleeping-transceiver.cc
    model/mac/relay-slotted-link-layer.cc
    model/mac/relay-stock-device.cc
    model/mac/relay-transceiver.cc
    model/mac/tsch/relay-beacon-search.cc
    model/mac/tsch/relay-crystal.cc
    model/mac/tsch/relay-node-cells.cc
    model/mac/tsch/relay-slot-clock.cc
    model/mac/tsch/relay-slot-exchange.cc
    model/mac/tsch/relay-timekeeper.cc
    model/mac/tsch/relay-tsch-header.cc
    model/mac/tsch/relay-tsch-link-layer.cc
    model/mac/tsch/relay-tsch-mac.cc
    model/mac/tsch/relay-tsch-net-device.cc
    model/phy/relay-packet-phy.cc
    model/planning/relay-advice.cc
    model/planning/relay-band-notes.cc
    model/planning/relay-load-notes.cc
    model/planning/relay-names.cc
    model/planning/relay-plan-summary.cc
    model/planning/relay-search.cc
    model/planning/relay-tasks.cc
    model/planning/free/relay-backups.cc
    model/planning/free/relay-chain-pricer.cc
    model/planning/free/relay-contention-relief.cc
    model/planning/free/relay-count-search.cc
    model/planning/free/relay-detours.cc
    model/planning/free/relay-drain-search.cc
    model/planning/free/relay-edge-counts.cc
    model/planning/free/relay-free-chance-search.cc
    model/planning/free/relay-free-search.cc
    model/planning/free/relay-hop-law.cc
    model/planning/free/relay-junction-placer.cc
    model/planning/free/relay-lifetime-limit.cc
    model/planning/free/relay-margin-search.cc
    model/planning/free/relay-max-lifetime.cc
    model/planning/free/relay-tree-counter.cc
    model/planning/geometry/relay-permitted-space.cc
    model/planning/geometry/relay-region.cc
    model/planning/geometry/relay-roadmap.cc
    model/planning/search/relay-connector.cc
    model/planning/search/relay-count-bound.cc
    model/planning/search/relay-cut-off.cc
    model/planning/search/relay-fewest-join.cc
    model/planning/search/relay-graph-chance-search.cc
    model/planning/search/relay-graph-planner.cc
    model/planning/search/relay-ground-places.cc
    model/planning/search/relay-ladder.cc
    model/planning/search/relay-link-graph.cc
    model/planning/search/relay-listed-places.cc
    model/planning/search/relay-off-grid.cc
    model/planning/search/relay-open-sample.cc
    model/planning/search/relay-router.cc
    model/planning/search/relay-router-risk.cc
    model/planning/search/relay-spares.cc
    model/planning/search/relay-site-places.cc
    model/planning/price/relay-kit-graph.cc
    model/planning/price/relay-kit-planner.cc
    model/planning/price/relay-price-search.cc
    model/planning/search/relay-sparsest-tree.cc
    model/planning/list/relay-planner.cc
    model/planning/local/relay-local-search.cc
    model/planning/local/relay-moves.cc
    model/planning/local/relay-kit-moves.cc
    model/planning/local/relay-price-annealer.cc
    model/planning/local/relay-polish.cc
    model/planning/local/relay-powers.cc
    model/planning/local/relay-risk.cc
    model/planning/local/relay-solution-plan.cc
    model/planning/local/relay-solution-kits.cc
    model/planning/local/relay-as-built.cc
    model/planning/local/relay-backup-moves.cc
    model/planning/local/relay-annealer.cc
    model/planning/local/relay-risk-search.cc
    model/planning/local/relay-chance-front.cc
    model/planning/local/relay-chance-search.cc
    model/planning/local/relay-chain-moves.cc
    model/planning/local/relay-solution.cc
    model/planning/paper/relay-assignment.cc
    model/planning/paper/relay-hybrid-tree.cc
    model/planning/paper/relay-merge-adjustment.cc
    model/planning/paper/relay-paper-strategies.cc
    model/planning/paper/relay-skeleton.cc
    model/planning/tree/relay-exact-tree.cc
    model/planning/tree/relay-layout.cc
    model/planning/tree/relay-regrafter.cc
    model/planning/tree/relay-relinker.cc
    model/planning/tree/relay-shape-bound.cc
    model/planning/tree/relay-tree-geometry.cc
    model/planning/tree/relay-tree-planner.cc
    model/planning/tree/relay-tree-search.cc
    model/planning/tree/relay-tree.cc
    model/problem/relay-access-model.cc
    model/problem/relay-area-rule.cc
    model/problem/relay-evaluator.cc
    model/problem/relay-equipment.cc
    model/problem/relay-failure.cc
    model/problem/relay-first-death.cc
    model/problem/relay-link-model.cc
    model/problem/relay-load-model.cc
    model/problem/relay-open-ground.cc
    model/problem/relay-recovery.cc
    model/routing/relay-energy-aware-routing.cc
    model/routing/relay-routing.cc
    model/schedule/relay-cell-counts.cc
    model/schedule/relay-cell-layout.cc
    model/schedule/relay-cell-table.cc
    model/schedule/relay-firmware-needs.cc
    model/schedule/relay-link-tree.cc
    model/schedule/relay-own-access.cc
    model/schedule/relay-schedule-refusal.cc
    model/schedule/relay-slot-cost.cc
    model/schedule/relay-slot-schedule.cc
    model/schedule/relay-slotframe-search.cc
    model/schedule/relay-tariff.cc
    model/schedule/relay-tsch-loads.cc
    model/schedule/relay-tsch-rules.cc
    model/schedule/relay-tsch-schedule.cc
    model/site/relay-deployment.cc
    model/site/relay-point-index.cc
    model/site/relay-route-order.cc
    model/site/relay-terrain.cc
    model/site/relay-validation.cc
  HEADER_FILES
    helper/relay-lifetime-monitor.h
    helper/relay-placement-helper.h
    helper/relay-simulation.h
    helper/relay-tsch-helper.h
    helper/report/relay-report.h
    helper/report/relay-result.h
    helper/study/relay-parameters.h
    helper/study/relay-study.h
    helper/study/relay-version.h
    helper/sweep/relay-sweep.h
    model/relay-compat.h
    model/relay-error.h
    model/channel/relay-neighbour-channel.h
    model/channel/relay-propagation.h
    model/collection/relay-collector.h
    model/collection/relay-forwarder.h
    model/collection/relay-header.h
    model/collection/relay-source-application.h
    model/energy/relay-battery.h
    model/energy/relay-energy-model.h
    model/io/raster/relay-terrain-reader.h
    model/io/relay-site-io.h
    model/io/table/relay-read-options.h
    model/link/relay-energy-breakdown.h
    model/link/relay-ground-loss.h
    model/link/relay-packet-cost.h
    model/link/relay-path-loss.h
    model/link/relay-radio-profile.h
    model/link/relay-schedule.h
    model/mac/relay-link-layer.h
    model/mac/relay-transceiver.h
    model/mac/tsch/relay-tsch-net-device.h
    model/problem/relay-failure.h
    model/problem/relay-load-model.h
    model/planning/relay-planner.h
    model/routing/relay-routing.h
    model/site/relay-deployment.h
    model/site/relay-site.h
    model/site/relay-terrain.h
    model/text/relay-quantity.h
  LIBRARIES_TO_LINK
    ${libenergy}
    ${liblr-wpan}
    ${libmobility}
    ${libstats}
    ${relay_system_libraries}
  TEST_SOURCES
    test/channel/relay-channel-test.cc
    test/collection/relay-failover-test.cc
    test/collection/relay-protocol-test.cc
    test/collection/relay-source-test.cc
    test/energy/relay-energy-test.cc
    test/helper/relay-helper-test.cc
    test/helper/relay-records-test.cc
    test/helper/relay-report-test.cc
    test/helper/relay-routing-test.cc
    test/helper/relay-simulation-test.cc
    test/helper/relay-study-test.cc
    test/io/relay-deployment-file-test.cc
    test/io/relay-geography-test.cc
    test/io/relay-heading-test.cc
    test/io/relay-misread-test.cc
    test/io/relay-quantity-test.cc
    test/io/relay-reader-advice-test.cc
    test/io/relay-site-reader-test.cc
    test/io/relay-typed-table-test.cc
    test/link/relay-chance-test.cc
    test/link/relay-contention-test.cc
    test/link/relay-ground-loss-test.cc
    test/link/relay-loss-test.cc
    test/link/relay-obstacle-test.cc
    test/link/relay-own-antenna-test.cc
    test/link/relay-path-loss-test.cc
    test/link/relay-profile-format-test.cc
    test/link/relay-radio-test.cc
    test/link/relay-survey-test.cc
    test/mac/relay-link-layer-test.cc
    test/mac/relay-tsch-device-test.cc
    test/mac/relay-tsch-test.cc
    test/phy/relay-packet-phy-test.cc
    test/planning/relay-brute-force-test.cc
    test/planning/relay-chance-search-test.cc
    test/planning/relay-constraint-test.cc
    test/planning/relay-graph-planner-test.cc
    test/planning/relay-keep-test.cc
    test/planning/relay-kit-planner-test.cc
    test/planning/relay-margin-test.cc
    test/planning/relay-max-lifetime-test.cc
    test/planning/relay-monotonicity-test.cc
    test/planning/relay-planner-list-test.cc
    test/planning/relay-solution-test.cc
    test/planning/relay-strategy-test.cc
    test/planning/relay-tree-test.cc
    test/schedule/relay-schedule-test.cc
)
