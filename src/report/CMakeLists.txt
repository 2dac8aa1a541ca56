lanefree_layer(report COLD USES control results LIBRARIES nlohmann_json::nlohmann_json)

find_path(LANEFREE_VEGA_DIR vega-view.min.js PATHS /usr/share/javascript/vega NO_DEFAULT_PATH)
if(NOT LANEFREE_VEGA_DIR)
  message(FATAL_ERROR "The report needs Vega: install libjs-vega, or set LANEFREE_VEGA_DIR to its folder")
endif()

function(read_page_part variable file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# Debian ships Vega as separate modules and no bundle. Each is wrapped here, and page/vega.js links them.
set(vega "const vegaSources = {};\n")
foreach(module canvas dataflow encode event-selector expression format functions interpreter loader parser runtime
               scale scenegraph selection statistics time transforms util view view-transforms)
  read_page_part(text ${LANEFREE_VEGA_DIR}/vega-${module}.min.js)
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" text "${text}")
  string(APPEND vega "vegaSources['vega-${module}'] = function (exports, module, require) {\n${text}};\n")
endforeach()

# The page's scripts share one scope, in this order.
set(script "")
foreach(name dom format controls vega download chart series traces gaps road stage pane replay assumptions
             scenario_words mishaps signal_timings batch_answer batch_page flow_answer flow_charts flow_checks flow_service
             flow_page sweep_grid sweep_heat sweep_trends sweep_page plan_page main)
  read_page_part(text ${CMAKE_CURRENT_SOURCE_DIR}/page/${name}.js)
  string(APPEND script "${text}\n")
endforeach()

read_page_part(style ${CMAKE_CURRENT_SOURCE_DIR}/page/page.css)
read_page_part(notices ${CMAKE_CURRENT_SOURCE_DIR}/page/notices.txt)
read_page_part(page ${CMAKE_CURRENT_SOURCE_DIR}/page/page.html)
foreach(part style notices script vega)
  string(REPLACE "{{${part}}}" "${${part}}" page "${page}")
endforeach()
set(assembled ${CMAKE_CURRENT_BINARY_DIR}/page.html)
file(WRITE ${assembled}.new "${page}")
file(COPY_FILE ${assembled}.new ${assembled} ONLY_IF_DIFFERENT)
lanefree_embed(lanefree_report report_page ${assembled})
