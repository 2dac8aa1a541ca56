lanefree_layer(report COLD USES control results LIBRARIES nlohmann_json::nlohmann_json)

find_path(LANEFREE_VEGA_DIR vega-view.min.js PATHS /usr/share/javascript/vega NO_DEFAULT_PATH)
if(NOT LANEFREE_VEGA_DIR)
  message(FATAL_ERROR "The report needs Vega: install libjs-vega, or set LANEFREE_VEGA_DIR to its folder")
endif()

# Debian ships Vega as separate modules and no bundle. Each is wrapped here, and page/vega.js links them.
set(vega "var vegaSources = {};\n")
foreach(module canvas dataflow encode event-selector expression format functions interpreter loader parser runtime
               scale scenegraph selection statistics time transforms util view view-transforms)
  file(READ ${LANEFREE_VEGA_DIR}/vega-${module}.min.js text)
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" text "${text}")
  string(APPEND vega "vegaSources['vega-${module}'] = function (exports, module, require) {\n${text}};\n")
endforeach()
set(vega_file ${CMAKE_CURRENT_BINARY_DIR}/vega.js)
file(WRITE ${vega_file}.new "${vega}")
file(COPY_FILE ${vega_file}.new ${vega_file} ONLY_IF_DIFFERENT)

set(page ${CMAKE_CURRENT_SOURCE_DIR}/page)
lanefree_page(lanefree_report report_page FOLDER ${page} STYLES ${page}/page.css
              PARTS notices ${page}/notices.txt vega ${vega_file})
