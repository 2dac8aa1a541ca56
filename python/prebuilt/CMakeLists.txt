# Stands in for the project when scripts/wheel packs a finished build, so that pip compiles nothing again.
cmake_minimum_required(VERSION 3.25)
project(lanefree_prebuilt NONE)

add_custom_target(python_package)
install(CODE "include([[${LANEFREE_BUILD}/python/cmake_install.cmake]])" COMPONENT python)
