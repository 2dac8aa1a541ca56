# libsumo holds one simulation per process and loads some 220 libraries, so only this program links it.
add_executable(lanefree-sumo-worker collisions.cpp crowd.cpp feeder.cpp main.cpp observer.cpp roundabout_run.cpp
                run.cpp tracker.cpp)
target_include_directories(lanefree-sumo-worker SYSTEM PRIVATE ${LANEFREE_LIBSUMO_INCLUDE_DIR})
target_link_libraries(lanefree-sumo-worker PRIVATE lanefree_signal_sumo ${LANEFREE_LIBSUMO} Threads::Threads)
