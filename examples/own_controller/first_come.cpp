// First come, first served: a controller of your own, studied beside conflict-point reservation.
// Usage: first_come [FOLDER]
#include <iostream>
#include <lanefree/flow.hpp>

class FirstCome : public lanefree::EntryController {
 public:
  bool grant(const lanefree::EntryRequest& request, const lanefree::Observation& observation) override {
    return request.id == observation.waiting.front().id && request.conflicts.empty();
  }
};

int main(int count, char** words) {
  lanefree::FlowOptions options{.controls = {"conflict-point"}};
  options.user_controls.push_back(
      {"first-come", [](const lanefree::Scenario&, std::uint64_t) { return std::make_unique<FirstCome>(); }});

  const lanefree::FlowResult result = lanefree::run_flow({}, options, count > 1 ? words[1] : "first-come");
  for (const lanefree::FlowControlResult& control : result.controls) {
    std::cout << control.name << ' ' << control.capacity.value_or(0) << " veh/h " << control.failure << '\n';
  }
}
