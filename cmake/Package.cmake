# The Debian package, which cpack makes.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The lanefree developers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Plans and verifies lane-free crossings, and compares their capacity with that
of signals in SUMO. Holds the program, the C++ library and its CMake package.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)

# dpkg-shlibdeps passes over libsumo, which has no version in its name and changes with every release.
find_program(LANEFREE_DPKG_QUERY dpkg-query)
if(TARGET lanefree-sumo-worker AND LANEFREE_DPKG_QUERY)
  execute_process(COMMAND ${LANEFREE_DPKG_QUERY} --show "--showformat=\${Version}" sumo OUTPUT_VARIABLE sumo ERROR_QUIET)
  if(sumo MATCHES "^(.*:)?([0-9]+)\\.([0-9]+)")
    set(major ${CMAKE_MATCH_1}${CMAKE_MATCH_2})
    math(EXPR next "${CMAKE_MATCH_3} + 1")
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "sumo (>= ${major}.${CMAKE_MATCH_3}), sumo (<< ${major}.${next})")
  endif()
endif()

include(CPack)
