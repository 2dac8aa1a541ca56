find_program(LANEFREE_ESBUILD esbuild REQUIRED)

# lanefree_page(TARGET NAME FOLDER folder STYLES file... [PARTS slot file...])
# Embeds the folder's page.html as NAME.inc. Its {{script}} is main.js with all that it imports, its {{style}} the
# styles, and each other slot the text of its file.
function(lanefree_page target name)
  cmake_parse_arguments(ARG "" "FOLDER" "STYLES;PARTS" ${ARGN})
  set(head_file ${PROJECT_SOURCE_DIR}/src/report/page/head.html)
  file(GLOB scripts CONFIGURE_DEPENDS ${ARG_FOLDER}/*.js ${PROJECT_SOURCE_DIR}/src/report/page/*.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts} ${ARG_STYLES} ${ARG_FOLDER}/page.html ${head_file})
  file(READ ${ARG_FOLDER}/page.html page)
  file(READ ${head_file} head)
  string(REPLACE "{{head}}" "${head}" page "${page}")

  set(style "")
  foreach(file ${ARG_STYLES})
    file(READ ${file} text)
    string(APPEND style "${text}")
  endforeach()
  string(REPLACE "{{style}}" "${style}" page "${page}")

  execute_process(COMMAND ${LANEFREE_ESBUILD} main.js --bundle --format=esm --charset=utf8 --log-level=warning
                  WORKING_DIRECTORY ${ARG_FOLDER} OUTPUT_VARIABLE script COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "{{script}}" "${script}" page "${page}")

  while(ARG_PARTS)
    list(POP_FRONT ARG_PARTS slot file)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} text)
    string(REPLACE "{{${slot}}}" "${text}" page "${page}")
  endwhile()

  set(assembled ${CMAKE_CURRENT_BINARY_DIR}/page.html)
  file(WRITE ${assembled}.new "${page}")
  file(COPY_FILE ${assembled}.new ${assembled} ONLY_IF_DIFFERENT)
  lanefree_embed(${target} ${name} ${assembled})
endfunction()
