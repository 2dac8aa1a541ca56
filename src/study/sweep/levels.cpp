#include "study/sweep/levels.hpp"

#include <algorithm>

#include "control/registry.hpp"

namespace lanefree {
namespace {

bool is_share_axis(const Axis& axis) { return axis.keys.size() == 1 && axis.keys.front() == automated_share_key; }

}  // namespace

bool reads_automated_share(const std::string& control) {
  const ControlEntry* entry = find_control(control);
  return entry != nullptr && entry->family == Family::mixed;
}

bool has_share_axis(const std::vector<Axis>& axes) { return std::ranges::any_of(axes, is_share_axis); }

int levels_point(const std::vector<Axis>& axes, int index) {
  int stride = 1;
  for (std::size_t place = axes.size(); place-- > 0;) {
    const Axis* axis = &axes[place];
    const int count = static_cast<int>(axis->values.size());
    const auto valid = std::ranges::find_if(axis->values, [](double share) { return share >= 0 && share <= 1; });
    if (is_share_axis(*axis) && valid != axis->values.end()) {
      return index + stride * (static_cast<int>(valid - axis->values.begin()) - index / stride % count);
    }
    stride *= count;
  }
  return index;
}

int studied_at(const std::vector<Axis>& axes, int index, const std::string& control) {
  return reads_automated_share(control) ? index : levels_point(axes, index);
}

std::vector<std::string> own_controls(const std::vector<Axis>& axes, int index, std::vector<std::string> controls) {
  std::erase_if(controls, [&](const std::string& control) { return studied_at(axes, index, control) != index; });
  return controls;
}

void repeat_levels(const SweepPoint& source, SweepPoint& point) {
  if (source.flows.empty() || point.flows.empty()) return;
  std::vector<FlowControlResult> flows = source.flows;
  for (FlowControlResult& own : point.flows) {
    const auto place = std::ranges::find(flows, own.name, &FlowControlResult::name);
    if (place != flows.end()) *place = std::move(own);
  }
  point.flows = std::move(flows);
}

}  // namespace lanefree
