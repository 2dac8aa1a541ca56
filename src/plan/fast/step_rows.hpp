#pragma once

#include <span>
#include <vector>

#include "plan/fast/simd.hpp"

namespace lanefree::fast {

/// The linearised residuals of a group of vehicles: a sparse Jacobian in which a row touches at most two of them.
/// The group's controls are one vector. Each member has a padded run of accelerations there, then one of turns.
class StepRows {
 public:
  struct Row {
    float residual;  // the change of controls should make the row's product with it equal this, or no less
    bool equality;
  };

  void clear();

  /// Members come first, then `reserve`, then rows.
  void add_member(int steps);

  /// Room for this many calls of add_part, so that the gradients stay where they are.
  void reserve(int parts);

  void add_row(Row row);

  /// Where to write the last row's gradient by one member's controls, which is nought from `last_node` on.
  float* add_part(int member, int last_node);

  int size() const { return static_cast<int>(rows_.size()); }
  const Row& operator[](int row) const { return rows_[row]; }
  int width() const { return width_; }

  /// Bit m is set for each member that the row touches.
  unsigned members_of(int row) const { return touched_[row]; }

  /// `products` = J × `controls`, counting only the members whose bits are set.
  void multiply(const float* controls, unsigned members, float* products) const;

  /// `controls` += `scale` × one row.
  void accumulate(int row, float scale, float* controls) const;

  struct Part {
    int row;
    int start;   // in the gradients
    int length;  // of what is not nought in each of its two runs
  };

  struct Member {
    int offset = 0;
    int padded = 0;
    std::vector<Part> parts;
  };

 private:
  int member_count_ = 0;
  int width_ = 0;
  int used_ = 0;
  std::vector<Member> members_;
  std::vector<Row> rows_;
  std::vector<unsigned> touched_;
  std::vector<std::array<int, 2>> part_indices_;  // by row, for its members in rising order
  std::vector<float> gradients_;
};

}  // namespace lanefree::fast
