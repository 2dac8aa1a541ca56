#pragma once

#include "lanefree/sweep.hpp"

// Two curves of capacity, each with the best signal on the same axes. They set only the axis and `study.controls`.
namespace lanefree {

SweepOptions automation_sweep();
SweepOptions pedestrian_sweep();

}  // namespace lanefree
