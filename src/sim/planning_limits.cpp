#include "sim/planning_limits.hpp"

#include "model/margins.hpp"

namespace lanefree::flow {
namespace {

class LimitedControl : public FlowControl {
 public:
  LimitedControl(const Scenario& given, const ControlMaker& make)
      : given_(given), planned_(planning_scenario(given)), control_(make(planned_)) {}

  Traits traits() const override { return control_->traits(); }
  const Scenario* own_scenario() const override { return control_->own_scenario(); }

  std::vector<Outcome> run(const std::vector<Job>& jobs) override {
    std::vector<Job> own = jobs;
    for (Job& job : own) {
      if (job.actual == nullptr) job.actual = &given_;
    }
    return control_->run(own);
  }

  void add_findings(FlowControlResult& result, std::vector<std::string>& notes) const override {
    control_->add_findings(result, notes);
  }

 private:
  const Scenario& given_;
  Scenario planned_;
  std::unique_ptr<FlowControl> control_;
};

}  // namespace

std::unique_ptr<FlowControl> within_planning_limits(const Scenario& given, const ControlMaker& make) {
  if (given.errors == Errors()) return make(given);
  return std::make_unique<LimitedControl>(given, make);
}

}  // namespace lanefree::flow
