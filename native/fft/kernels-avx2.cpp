// The kernels for AVX2 with FMA. Only functions private to this file are compiled for those instructions, so the linker
// cannot hand one of them to a processor that lacks them.
#include "kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define FFT_INLINE inline __attribute__((always_inline))

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

namespace householder::fft {
namespace {

constexpr int lanes = 4;
using Vector = __m256d;

FFT_INLINE void gather(const double* base, const ptrdiff_t* at, Vector& re, Vector& im) {
  const Vector even = _mm256_loadu2_m128d(base + at[2], base + at[0]);
  const Vector odd = _mm256_loadu2_m128d(base + at[3], base + at[1]);
  re = _mm256_unpacklo_pd(even, odd);
  im = _mm256_unpackhi_pd(even, odd);
}

FFT_INLINE void scatter(double* base, const ptrdiff_t* at, Vector re, Vector im) {
  const Vector even = _mm256_unpacklo_pd(re, im), odd = _mm256_unpackhi_pd(re, im);
  _mm_storeu_pd(base + at[3], _mm256_extractf128_pd(odd, 1));
  _mm_storeu_pd(base + at[2], _mm256_extractf128_pd(even, 1));
  _mm_storeu_pd(base + at[1], _mm256_castpd256_pd128(odd));
  _mm_storeu_pd(base + at[0], _mm256_castpd256_pd128(even));
}

#include "kernel-body.h"

}  // namespace
}  // namespace householder::fft

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif

const householder::fft::Kernels* householder::fft::avx2Kernels() {
#ifdef __x86_64__
  static constexpr Kernels kernels{"avx2", lanes, sweep, sweepReal, multiply, fold};
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return &kernels;
#endif
  return nullptr;
}
