#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "lanefree/io.hpp"
#include "plan/fast/optimiser.hpp"
#include "plan/fast/settings.hpp"
#include "plan/fast/traffic.hpp"

// A sanitizer brings its own operator new.
#ifndef __SANITIZE_ADDRESS__

namespace {
thread_local std::size_t allocations = 0;
}

void* operator new(std::size_t bytes) {
  ++allocations;
  if (void* memory = std::malloc(bytes)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }

namespace lanefree::fast {
namespace {

TEST(Optimiser, AllocatesNothingOnceItsWorkspaceHasGrown) {
  const Traffic traffic = guessed(std::make_shared<Problem>(published_scenario(), 5, sketch_resolution(5)), false);
  Scene scene;
  traffic.fill(scene);
  const std::vector<int> vehicles = {4, 5, 6, 7};
  std::vector<Trajectory> paths(vehicles.size());
  const auto allocations_in_a_run = [&] {
    const std::size_t before = allocations;
    for (std::size_t member = 0; member < paths.size(); ++member) paths[member] = traffic.path(vehicles[member]);
    EXPECT_LT(optimise({traffic.problem(), scene, vehicles}, paths, {}).cost, traffic.involving(vehicles, scene).cost);
    return allocations - before;
  };
  EXPECT_GT(allocations_in_a_run(), 0U);
  EXPECT_EQ(allocations_in_a_run(), 0U);
}

}  // namespace
}  // namespace lanefree::fast

#endif
