#pragma once

#include <array>
#include <cstdint>
#include <cstring>

// A kernel is compiled for AVX2 and for the baseline, and the loader picks one. Both work eight lanes at a time in the
// same order, so they agree to the bit. Sanitizers start too late for the loader's choice.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define LANEFREE_KERNEL __attribute__((target_clones("avx2", "default"), flatten))
#else
#define LANEFREE_KERNEL
#endif

namespace lanefree::fast {

inline constexpr int lane_count = 8;

using Lanes = float __attribute__((vector_size(32)));
using LaneMask = std::int32_t __attribute__((vector_size(32)));

/// For storage, since the alignment of Lanes differs between the kernel's versions.
using StoredLanes = std::array<float, lane_count>;

inline int whole_lanes(int count) { return (count + lane_count - 1) / lane_count * lane_count; }

inline Lanes load(const float* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}
inline Lanes load(const StoredLanes& from) { return load(from.data()); }
inline void store(float* to, Lanes lanes) { std::memcpy(to, &lanes, sizeof lanes); }
inline void store(StoredLanes& to, Lanes lanes) { store(to.data(), lanes); }

inline Lanes splat(float value) { return value - Lanes{}; }
inline Lanes lesser(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes greater(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes magnitude(Lanes a) { return __builtin_bit_cast(Lanes, __builtin_bit_cast(LaneMask, a) & 0x7fffffff); }

inline Lanes root(Lanes a) {
  Lanes result;
#pragma GCC unroll 8
  for (int lane = 0; lane < lane_count; ++lane) result[lane] = __builtin_sqrtf(a[lane]);
  return result;
}

template <typename Vector, typename Combine>
auto fold(Vector a, Combine combine) {
  a = combine(a, __builtin_shufflevector(a, a, 4, 5, 6, 7, 0, 1, 2, 3));
  a = combine(a, __builtin_shufflevector(a, a, 2, 3, 0, 1, 6, 7, 4, 5));
  return combine(a, __builtin_shufflevector(a, a, 1, 0, 3, 2, 5, 4, 7, 6))[0];
}

inline float total(Lanes lanes) {
  return fold(lanes, [](Lanes a, Lanes b) { return a + b; });
}
inline float least(Lanes lanes) {
  return fold(lanes, [](Lanes a, Lanes b) { return lesser(a, b); });
}
inline float most(Lanes lanes) {
  return fold(lanes, [](Lanes a, Lanes b) { return greater(a, b); });
}

/// Bit i is set where lane i is.
inline unsigned bits(LaneMask mask) {
#ifdef __SSE__
  const auto signs = __builtin_bit_cast(Lanes, mask);
  return __builtin_ia32_movmskps(__builtin_shufflevector(signs, signs, 0, 1, 2, 3)) |
         __builtin_ia32_movmskps(__builtin_shufflevector(signs, signs, 4, 5, 6, 7)) << 4;
#else
  return fold(mask & LaneMask{1, 2, 4, 8, 16, 32, 64, 128}, [](LaneMask a, LaneMask b) { return a | b; });
#endif
}

}  // namespace lanefree::fast
