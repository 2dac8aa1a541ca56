#include "model/field.hpp"

namespace lanefree {

std::vector<Field> fields(SignalSettings& settings) {
  return {{"yellow", &settings.yellow, 1, 20, "s"},
          {"all_red", &settings.all_red, 0, 20, "s"},
          {"min_green", &settings.min_green, 1, 120, "s"},
          {"min_cycle", &settings.min_cycle, 0, 600, "s"},
          {"max_cycle", &settings.max_cycle, 10, 600, "s"},
          {"max_flow_ratio", &settings.max_flow_ratio, 0.1, 0.99, ""},
          {"opposed_left_factor", &settings.opposed_left_factor, 1, 10, ""},
          {"pressure_interval", &settings.pressure_interval, 1, 120, "s"},
          {"gap_out", &settings.gap_out, 0, 1, ""},
          {"split_phases", &settings.split_phases, 0, 1, ""},
          {"random_start", &settings.random_start, 0, 1, ""},
          {"step", &settings.step, 0.01, 0.25, "s"},
          {"replications", &settings.replications, 2, 1000, ""},
          {"passage_time", &settings.passage_time, 0, 20, "s"},
          {"detector_length", &settings.detector_length, 2, 100, "m"},
          {"least_lane_width", &settings.least_lane_width, 2, 10, "m"}};
}

std::vector<Field> fields(Driver& driver) {
  return {{"time_gap", &driver.time_gap, 0, 10, "s"},
          {"standstill_gap", &driver.standstill_gap, 0.1, 20, "m"},
          {"start_delay", &driver.start_delay, 0, 10, "s"},
          {"junction_gap", &driver.junction_gap, 0, 10, "s"},
          {"imperfection", &driver.imperfection, 0, 1, ""},
          {"saturation_flow", &driver.saturation_flow, 0, 10000, "veh/h/lane"},
          {"spread", &driver.spread, 0, 0.9, ""}};
}

}  // namespace lanefree
