#pragma once

#include "lanefree/error.hpp"

namespace lanefree {

/// A worker process ended in the middle of a job. Other jobs can still run, on new workers.
class WorkerDied : public EnvironmentError {
 public:
  using EnvironmentError::EnvironmentError;
};

}  // namespace lanefree
