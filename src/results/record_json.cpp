#include "results/record_json.hpp"

#include "results/records.hpp"

namespace lanefree {
namespace {

struct MemberWriter {
  Json& json;

  template <class Value>
  void operator()(const char* key, const Value& value) const {
    json[key] = value;
  }
  void operator()(const char* key, Nullable value) const { json[key] = value.text.empty() ? Json() : Json(value.text); }

  template <class Value>
  void operator()(const char* key, Omissible<Value> member) const {
    const Json value = member.value;
    const bool is_blank = value.is_string() ? value.get_ref<const std::string&>().empty() : value.empty();
    if (!is_blank) json[key] = value;
  }
};

struct MemberReader {
  const Json& json;

  template <class Value>
  void operator()(const char* key, Value& value) const {
    if (json.contains(key) && !json[key].is_null()) value = json[key].get<Value>();
  }
  void operator()(const char* key, Nullable value) const { (*this)(key, value.text); }

  template <class Value>
  void operator()(const char* key, Omissible<Value> member) const {
    (*this)(key, member.value);
  }
};

}  // namespace

#define LANEFREE_DEFINE_RECORD(Record)             \
  void to_json(Json& json, const Record& record) { \
    auto copy = record;                            \
    members(copy, MemberWriter{json});             \
  }                                                \
  void from_json(const Json& json, std::add_lvalue_reference_t<Record> record) { members(record, MemberReader{json}); }

LANEFREE_DEFINE_RECORD(Score)
LANEFREE_DEFINE_RECORD(Service)
LANEFREE_DEFINE_RECORD(MovementService)
LANEFREE_DEFINE_RECORD(ApproachService)
LANEFREE_DEFINE_RECORD(FlowPoint)
LANEFREE_DEFINE_RECORD(FlowTiming)
LANEFREE_DEFINE_RECORD(CheckRuns)
LANEFREE_DEFINE_RECORD(CapacityCheck)
LANEFREE_DEFINE_RECORD(RoundaboutShape)
LANEFREE_DEFINE_RECORD(Distribution)
LANEFREE_DEFINE_RECORD(Ride)
LANEFREE_DEFINE_RECORD(Driven)
LANEFREE_DEFINE_RECORD(BreakdownResult)
LANEFREE_DEFINE_RECORD(PedestrianService)
LANEFREE_DEFINE_RECORD(FlowControlResult)

Json capacity_row(FlowControlResult control) {
  Json json;
  capacity_members(control, MemberWriter{json});
  const Driven driven = control.driven.value_or(Driven());
  json["least_pedestrian_gap"] = driven.least_pedestrian_gap;
  json["least_time_to_collision"] = driven.least_time_to_collision;
  return json;
}

}  // namespace lanefree
