# The shared library, and what `cmake --install` installs.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# One library from the objects of every layer. It is shared, so its users need none of our dependencies' -dev packages.
get_property(layers GLOBAL PROPERTY LANEFREE_LAYERS)
list(TRANSFORM layers REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
add_library(lanefree_library SHARED ${objects})
add_library(lanefree::lanefree ALIAS lanefree_library)
target_link_libraries(lanefree_library PRIVATE ${layers})
target_compile_features(lanefree_library PUBLIC cxx_std_20)
target_include_directories(lanefree_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_options(lanefree_library PRIVATE -Wl,--as-needed -Wl,-Bsymbolic-functions
                    "-Wl,--version-script=${CMAKE_CURRENT_LIST_DIR}/exported.map")
# A release may add members to the public structs, so each minor release has its own binary interface.
set_target_properties(lanefree_library PROPERTIES
  OUTPUT_NAME lanefree EXPORT_NAME lanefree LINKER_LANGUAGE CXX LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exported.map
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

install(TARGETS lanefree)
install(TARGETS lanefree_library EXPORT lanefree INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/lanefree TYPE INCLUDE)
if(TARGET lanefree-sumo-worker)
  install(TARGETS lanefree-sumo-worker DESTINATION libexec/lanefree) # where src/base/installation.cpp looks
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lanefree)
install(EXPORT lanefree NAMESPACE lanefree:: FILE lanefreeConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(lanefreeConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/lanefreeConfigVersion.cmake DESTINATION ${package_folder})

install(FILES README.md CITATION.cff src/report/page/notices.txt TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE)
