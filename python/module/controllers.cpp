#include <nanobind/stl/tuple.h>

#include <memory>
#include <stdexcept>

#include "call.hpp"
#include "control/user/episode.hpp"
#include "lanefree/error.hpp"
#include "model/check.hpp"

namespace lanefree::python {
namespace {

/// A Python object that may be let go on any thread.
using Held = std::shared_ptr<nb::object>;

Held hold(nb::object object) {
  return {new nb::object(std::move(object)), [](const nb::object* held) {
            if (!nb::is_alive()) return;
            const nb::gil_scoped_acquire gil;
            delete held;
          }};
}

/// Python's errors leave as plain text, which needs no GIL.
template <class Work>
auto in_python(const Work& work) {
  const nb::gil_scoped_acquire gil;
  try {
    return work();
  } catch (const nb::python_error& error) {
    throw std::runtime_error(nb::str(error.value()).c_str());
  }
}

/// Over the adapter in _controllers.py. Its arguments are copies, which the user may keep.
template <class Level>
class PythonEntries : public Level {
 public:
  explicit PythonEntries(Held adapter) : adapter_(std::move(adapter)) {}

  bool grant(const EntryRequest& request, const Observation& observation) override {
    return in_python(
        [&] { return nb::cast<bool>(adapter_->attr("grant")(EntryRequest(request), Observation(observation))); });
  }

 protected:
  Held adapter_;
};

class PythonMotion : public PythonEntries<MotionController> {
 public:
  using PythonEntries::PythonEntries;

  std::vector<Control> command(const Observation& observation) override {
    const auto pairs = in_python([&] {
      return nb::cast<std::vector<std::pair<double, double>>>(adapter_->attr("command")(Observation(observation)));
    });
    std::vector<Control> controls;
    controls.reserve(pairs.size());
    for (const auto& [acceleration, steering] : pairs) controls.push_back({acceleration, steering});
    return controls;
  }
};

UserControl user_control(const std::string& name, nb::object make_adapter, double time_limit) {
  const auto make = [factory = hold(std::move(make_adapter))](const Scenario& scenario, std::uint64_t seed) {
    return in_python([&]() -> std::unique_ptr<EntryController> {
      const Held adapter = hold((*factory)(Scenario(scenario), seed));
      if (nb::cast<bool>(adapter->attr("drives"))) return std::make_unique<PythonMotion>(adapter);
      return std::make_unique<PythonEntries<EntryController>>(adapter);
    });
  };
  return {name, make, time_limit};
}

/// A scenario's routes, and the episode that is under way on them.
class Episodes {
 public:
  explicit Episodes(const Scenario& scenario) : routes_((check_settings(scenario), scenario)) {
    routes_.prepare(traffic_classes(scenario, routes_.roadway().road));
  }

  std::vector<std::pair<std::string, int>> entry_lanes() const {
    std::vector<std::pair<std::string, int>> lanes;
    for (const Leg& leg : routes_.roadway().road.legs()) {
      for (int lane = 0; lane < leg.lanes_in; ++lane) lanes.emplace_back(leg.name, lane);
    }
    return lanes;
  }

  Names exit_legs() const {
    Names names;
    for (const Leg& leg : routes_.roadway().road.legs()) names.push_back(leg.name);
    return names;
  }

  void reset(double duration, std::uint64_t seed) { episode_.emplace(routes_, duration, seed); }

  user::Episode& episode() {
    if (!episode_) throw InputError("reset the environment before its first step");
    return *episode_;
  }

 private:
  lanes::RouteLibrary routes_;
  std::optional<user::Episode> episode_;
};

std::pair<std::string, std::string> legs_of(const Movement& movement) { return {movement.from, movement.to}; }

void bind_observations(nb::module_& module) {
  nb::class_<RoadUser>(module, "RoadUser")
      .def_ro("id", &RoadUser::id)
      .def_prop_ro("kind",
                   [](const RoadUser& user) {
                     return std::array{"automated", "human", "pedestrian"}.at(static_cast<std::size_t>(user.kind));
                   })
      .def_ro("type", &RoadUser::type)
      .def_prop_ro("movement", [](const RoadUser& user) { return legs_of(user.movement); })
      .def_ro("from_lane", &RoadUser::from_lane)
      .def_ro("to_lane", &RoadUser::to_lane)
      .def_prop_ro("pose",
                   [](const RoadUser& user) {
                     return std::tuple{user.state.x, user.state.y, user.state.heading};
                   })
      .def_prop_ro("speed", [](const RoadUser& user) { return user.state.speed; })
      .def_prop_ro("yaw_rate", [](const RoadUser& user) { return user.state.yaw_rate; })
      .def_prop_ro("sideslip", [](const RoadUser& user) { return user.state.sideslip; })
      .def_ro("distance", &RoadUser::distance)
      .def_ro("to_stop_line", &RoadUser::to_stop_line)
      .def_prop_ro("lane_control", [](const RoadUser& user) {
        return std::pair{user.lane_control.acceleration, user.lane_control.steering};
      });
  nb::class_<EntryRequest>(module, "EntryRequest")
      .def_ro("id", &EntryRequest::id)
      .def_ro("type", &EntryRequest::type)
      .def_prop_ro("movement", [](const EntryRequest& request) { return legs_of(request.movement); })
      .def_ro("from_lane", &EntryRequest::from_lane)
      .def_ro("to_lane", &EntryRequest::to_lane)
      .def_ro("queue", &EntryRequest::queue)
      .def_ro("waited", &EntryRequest::waited)
      .def_ro("reaches_junction", &EntryRequest::reaches_junction)
      .def_ro("clears_junction", &EntryRequest::clears_junction)
      .def_ro("leaves", &EntryRequest::leaves)
      .def_ro("conflicts", &EntryRequest::conflicts);
  nb::class_<Observation>(module, "Observation")
      .def_ro("time", &Observation::time)
      .def_ro("inside", &Observation::inside)
      .def_ro("waiting", &Observation::waiting)
      .def_prop_ro("pedestrians", [](const Observation& seen) {
        std::vector<std::pair<double, double>> places;
        places.reserve(seen.pedestrians.size());
        for (const Point& place : seen.pedestrians) places.emplace_back(place.x, place.y);
        return places;
      });
}

}  // namespace

void bind_controllers(nb::module_& module) {
  bind_observations(module);
  module.attr("controller_step") = controller_step;
  module.attr("default_call_time_limit") = UserControl().time_limit;
  const nb::class_<UserControl> opaque_control(module, "UserControl");
  module.def("user_control", user_control);
  nb::class_<Episodes>(module, "Episodes")
      .def(nb::init<const Scenario&>())
      .def("entry_lanes", &Episodes::entry_lanes)
      .def("exit_legs", &Episodes::exit_legs)
      .def("reset", &Episodes::reset)
      .def("observation", [](Episodes& all) { return Observation(all.episode().observation()); })
      .def("grant", [](Episodes& all, int id) { all.episode().grant(id); })
      .def("advance", [](Episodes& all) { return all.episode().advance(); })
      .def("is_over", [](Episodes& all) { return all.episode().is_over(); })
      .def("faults", [](Episodes& all) { return all.episode().faults(); });
}

}  // namespace lanefree::python
