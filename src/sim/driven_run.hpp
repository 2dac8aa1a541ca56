#pragma once

#include "base/file_writer.hpp"
#include "sim/flow_control.hpp"
#include "sim/reference.hpp"
#include "verify/contact_judge.hpp"

namespace lanefree::sim {

/// One arrival's vehicle on a reference, with its own errors, which follow from the run's seed and its index.
DrivenPath drive_vehicle(const Scenario& actual, const std::string& type, const Reference& reference,
                         std::uint64_t seed, std::size_t index);

/// A pedestrian from kerb to kerb, at the tracker's steps.
DrivenPath walked_path(const Walk& walk);

/// Has each of a run's tracks driven, under errors if there are any, and judges, stores and traces what comes of it.
class DrivenRun {
 public:
  /// `actual` has the vehicles' own limits. It and the job must outlive this.
  DrivenRun(const Scenario& actual, const flow::Job& job);

  /// In order of entry.
  void add(std::size_t index, const Track& track);

  /// A pedestrian or a human driver, in that same order.
  void add_person(const std::string& id, DrivenPath path);

  /// Completes the CSV file, if the job asks for one.
  flow::DrivenOutcome finish();

 private:
  void write_rows(const std::string& name, const DrivenPath& path);
  void trace(const Track& track, const DrivenPath& path);

  const Scenario& actual_;
  const flow::Job& job_;
  ContactJudge judge_;
  std::optional<FileWriter> file_;
  flow::DrivenOutcome outcome_;
};

}  // namespace lanefree::sim
