#include "plan/fast/step_rows.hpp"

#include <algorithm>
#include <bit>

namespace lanefree::fast {
namespace {

LANEFREE_KERNEL void multiply_member(const StepRows::Member& member, const float* gradients, const float* controls,
                                     float* products) {
  controls += member.offset;
  for (const StepRows::Part& part : member.parts) {
    const float* gradient = gradients + part.start;
    Floats along{};
    Floats across{};
    for (int k = 0; k < part.length; k += simd_width) {
      along += load(gradient + k) * load(controls + k);
      across += load(gradient + member.padded + k) * load(controls + member.padded + k);
    }
    products[part.row] += total(along + across);
  }
}

LANEFREE_KERNEL void accumulate_part(const float* gradient, int length, int padded, float scale, float* controls) {
  for (int k = 0; k < length; k += simd_width) {
    store(controls + k, load(controls + k) + scale * load(gradient + k));
    store(controls + padded + k, load(controls + padded + k) + scale * load(gradient + padded + k));
  }
}

}  // namespace

void StepRows::clear() {
  member_count_ = width_ = used_ = 0;
  rows_.clear();
  touched_.clear();
  part_indices_.clear();
}

void StepRows::add_member(int steps) {
  if (member_count_ == static_cast<int>(members_.size())) members_.emplace_back();
  Member& member = members_[member_count_++];
  member.offset = width_;
  member.padded = whole_vectors(steps);
  member.parts.clear();
  width_ += 2 * member.padded;
}

void StepRows::reserve(int parts) {
  std::size_t longest = 0;
  for (int member = 0; member < member_count_; ++member)
    longest = std::max<std::size_t>(longest, members_[member].padded);
  gradients_.resize(std::max(gradients_.size(), 2 * longest * parts));
}

void StepRows::add_row(Row row) {
  rows_.push_back(row);
  touched_.push_back(0);
  part_indices_.emplace_back();
}

float* StepRows::add_part(int member, int last_node) {
  std::vector<Part>& parts = members_[member].parts;
  part_indices_.back()[touched_.back() == 0 ? 0 : 1] = static_cast<int>(parts.size());
  touched_.back() |= 1U << member;
  parts.push_back({size() - 1, used_, whole_vectors(last_node)});
  used_ += 2 * members_[member].padded;
  return &gradients_[parts.back().start];
}

void StepRows::multiply(const float* controls, unsigned members, float* products) const {
  std::fill_n(products, size(), 0.0F);
  for (int member = 0; member < member_count_; ++member) {
    if ((members >> member & 1U) != 0) multiply_member(members_[member], gradients_.data(), controls, products);
  }
}

void StepRows::accumulate(int row, float scale, float* controls) const {
  int which = 0;
  for (unsigned rest = touched_[row]; rest != 0; rest &= rest - 1) {
    const Member& member = members_[std::countr_zero(rest)];
    const Part& part = member.parts[part_indices_[row][which++]];
    accumulate_part(&gradients_[part.start], part.length, member.padded, scale, controls + member.offset);
  }
}

}  // namespace lanefree::fast
