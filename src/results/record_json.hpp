#pragma once

#include "lanefree/flow.hpp"
#include "results/json.hpp"

namespace lanefree {

/// A reader leaves a member as it is where its key is missing, as it is in an earlier release's results.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define LANEFREE_JSON_RECORD(Record)              \
  void to_json(Json& json, const Record& record); \
  void from_json(const Json& json, Record& record)
// NOLINTEND(bugprone-macro-parentheses)

LANEFREE_JSON_RECORD(Service);
LANEFREE_JSON_RECORD(MovementService);
LANEFREE_JSON_RECORD(ApproachService);
LANEFREE_JSON_RECORD(FlowPoint);
LANEFREE_JSON_RECORD(FlowTiming);
LANEFREE_JSON_RECORD(CheckRuns);
LANEFREE_JSON_RECORD(CapacityCheck);
LANEFREE_JSON_RECORD(RoundaboutShape);
LANEFREE_JSON_RECORD(Distribution);
LANEFREE_JSON_RECORD(Ride);
LANEFREE_JSON_RECORD(Driven);
LANEFREE_JSON_RECORD(BreakdownResult);
LANEFREE_JSON_RECORD(PedestrianService);
LANEFREE_JSON_RECORD(FlowControlResult);

/// What capacity.csv says of a control.
Json capacity_row(FlowControlResult control);

}  // namespace lanefree
