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

inline constexpr int simd_width = 8;

using Floats = float __attribute__((vector_size(32)));
using FloatMask = std::int32_t __attribute__((vector_size(32)));

/// For storage, since the alignment of Floats differs between the kernel's versions.
using StoredFloats = std::array<float, simd_width>;

inline int whole_vectors(int count) { return (count + simd_width - 1) / simd_width * simd_width; }

inline Floats load(const float* from) {
  Floats lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}
inline Floats load(const StoredFloats& from) { return load(from.data()); }
inline void store(float* to, Floats lanes) { std::memcpy(to, &lanes, sizeof lanes); }
inline void store(StoredFloats& to, Floats lanes) { store(to.data(), lanes); }

inline Floats splat(float value) { return value - Floats{}; }
inline Floats lesser(Floats a, Floats b) { return a < b ? a : b; }
inline Floats greater(Floats a, Floats b) { return a > b ? a : b; }
inline Floats magnitude(Floats a) { return __builtin_bit_cast(Floats, __builtin_bit_cast(FloatMask, a) & 0x7fffffff); }

inline Floats root(Floats a) {
  Floats result;
#pragma GCC unroll 8
  for (int lane = 0; lane < simd_width; ++lane) result[lane] = __builtin_sqrtf(a[lane]);
  return result;
}

template <typename Vector, typename Combine>
auto fold(Vector a, Combine combine) {
  a = combine(a, __builtin_shufflevector(a, a, 4, 5, 6, 7, 0, 1, 2, 3));
  a = combine(a, __builtin_shufflevector(a, a, 2, 3, 0, 1, 6, 7, 4, 5));
  return combine(a, __builtin_shufflevector(a, a, 1, 0, 3, 2, 5, 4, 7, 6))[0];
}

inline float total(Floats lanes) {
  return fold(lanes, [](Floats a, Floats b) { return a + b; });
}
inline float least(Floats lanes) {
  return fold(lanes, [](Floats a, Floats b) { return lesser(a, b); });
}
inline float most(Floats lanes) {
  return fold(lanes, [](Floats a, Floats b) { return greater(a, b); });
}

/// Bit i is set where lane i is.
inline unsigned bits(FloatMask mask) {
#ifdef __SSE__
  const auto signs = __builtin_bit_cast(Floats, mask);
  return __builtin_ia32_movmskps(__builtin_shufflevector(signs, signs, 0, 1, 2, 3)) |
         __builtin_ia32_movmskps(__builtin_shufflevector(signs, signs, 4, 5, 6, 7)) << 4;
#else
  return fold(mask & FloatMask{1, 2, 4, 8, 16, 32, 64, 128}, [](FloatMask a, FloatMask b) { return a | b; });
#endif
}

}  // namespace lanefree::fast
