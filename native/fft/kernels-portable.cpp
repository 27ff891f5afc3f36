// The kernels on vectors of two doubles, which the compiler maps to SSE2, NEON or plain scalars.
#include "kernels.h"

#define FFT_INLINE inline __attribute__((always_inline))

namespace householder::fft {
namespace {

constexpr int lanes = 2;
using Vector = double __attribute__((vector_size(8 * lanes), may_alias));

FFT_INLINE void gather(const double* base, const ptrdiff_t* at, Vector& re, Vector& im) {
  re = Vector{base[at[0]], base[at[1]]};
  im = Vector{base[at[0] + 1], base[at[1] + 1]};
}

FFT_INLINE void scatter(double* base, const ptrdiff_t* at, Vector re, Vector im) {
  for (int l = lanes - 1; l >= 0; --l) {
    base[at[l]] = re[l];
    base[at[l] + 1] = im[l];
  }
}

#include "kernel-body.h"

}  // namespace

const Kernels& portableKernels() {
  static constexpr Kernels kernels{"portable", lanes, sweep, sweepReal, multiply, fold};
  return kernels;
}

}  // namespace householder::fft
