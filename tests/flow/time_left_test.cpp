#include "study/flow/time_left.hpp"

#include <gtest/gtest.h>

namespace lanefree::flow::time_left_test {
namespace {

TEST(FlowTimeLeft, GoesByThePaceOfEachKind) {
  EXPECT_FALSE(seconds_left({{.cost = 8}}, 2, 4));
  // Signals take 100 s each here, and lane-free control only 10 s for each unit of cost.
  const std::vector<ControlWork> controls = {{8, WorkKind::lane_free, 0, 0.5, 40},
                                             {1, WorkKind::sumo, 1, 1.0, 100},
                                             {1, WorkKind::sumo, 2},
                                             {1, WorkKind::sumo, 3},
                                             {0, WorkKind::sumo, 4}};
  EXPECT_NEAR(seconds_left(controls, 2, 4).value(), (40 + 100 + 100) / 2.0, 1e-9);
}

TEST(FlowTimeLeft, IsNoLessThanTheLongestChainTakesHoweverManyTheThreads) {
  const std::vector<ControlWork> controls = {{1, WorkKind::sumo, 0, 0.5, 10, 2}, {4, WorkKind::sumo, 0}};
  EXPECT_NEAR(seconds_left(controls, 64, 4).value(), (8 + 80) / 4.0, 1e-9);
}

}  // namespace
}  // namespace lanefree::flow::time_left_test
