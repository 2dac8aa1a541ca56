#include "study/flow/options_json.hpp"

namespace lanefree {

Json flow_options_json(const FlowOptions& options) {
  Json json = {{"controls", options.controls},
               {"duration", options.duration},
               {"warm_up", options.warm_up},
               {"replications", options.replications},
               {"find_capacity", options.find_capacity},
               {"effort", options.effort},
               {"seed", options.seed}};
  if (options.breakdowns > 0) json["breakdowns"] = options.breakdowns;
  if (options.quick) json["quick"] = true;
  return json;
}

FlowOptions flow_options_from(const Json& json) {
  return {.controls = json.at("controls"),
          .duration = json.at("duration"),
          .warm_up = json.at("warm_up"),
          .replications = json.at("replications"),
          .find_capacity = json.at("find_capacity"),
          .effort = json.at("effort"),
          .seed = json.at("seed"),
          .breakdowns = json.value("breakdowns", 0),
          .quick = json.value("quick", false)};
}

}  // namespace lanefree
