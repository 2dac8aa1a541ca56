#pragma once

#include <array>
#include <string_view>

#include "model/trace.hpp"

namespace lanefree {

/// One of a sample's quantities, as stored traces and the report's page hold it.
struct TraceChannel {
  std::string_view name;
  double resolution = 0.0;  ///< stored steps per unit
};

inline constexpr std::array<TraceChannel, 6> trace_channels = {
    {{"x", 1e3}, {"y", 1e3}, {"heading", 1e4}, {"speed", 1e2}, {"acceleration", 1e2}, {"steering", 1e3}}};

using ChannelValues = std::array<double, trace_channels.size()>;

inline ChannelValues channel_values(const TraceSample& sample) {
  return {sample.pose.x, sample.pose.y, sample.pose.heading, sample.speed, sample.acceleration, sample.steering};
}

inline TraceSample sample_from(const ChannelValues& values) {
  return {{values[0], values[1], values[2]}, values[3], values[4], values[5]};
}

/// Indexed by Light.
inline constexpr std::array<std::string_view, 3> light_names = {"red", "yellow", "green"};

/// Indexed by RoadUserKind.
inline constexpr std::array<std::string_view, 3> kind_names = {"automated", "human", "pedestrian"};

inline std::string_view kind_name(RoadUserKind kind) { return kind_names.at(static_cast<std::size_t>(kind)); }

}  // namespace lanefree
