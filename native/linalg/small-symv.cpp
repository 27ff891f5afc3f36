// OpenBLAS shares out a symmetric matrix-vector product of any size among all its threads, and the reduction to
// tridiagonal form makes one for each column. The linker sends those calls here, where small ones stay on one thread.
#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "../vectorize.h"

namespace householder {
namespace {

// Above this order, waking the threads pays.
constexpr int largestOrder = 128;

// y = alpha · A x, from one triangle of the column-major A.
VECTORIZED void multiply(bool isLower, int64_t n, double alpha, const double* a, int64_t stride, const double* x,
                         double* __restrict y) {
  std::fill_n(y, n, 0.0);
  for (int64_t j = 0; j < n; ++j) {
    const double* column = a + j * stride;
    const int64_t first = isLower ? j + 1 : 0, end = isLower ? n : j;
    const double factor = alpha * x[j];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = first; i < end; ++i) {
      y[i] += factor * column[i];
      sum += column[i] * x[i];
    }
    y[j] += factor * column[j] + alpha * sum;
  }
}

}  // namespace
}  // namespace householder

extern "C" {

void __real_dsymv_(const char*, const int*, const double*, const double*, const int*, const double*, const int*,
                   const double*, double*, const int*, size_t);

void __wrap_dsymv_(const char* triangle, const int* n, const double* alpha, const double* a, const int* stride,
                   const double* x, const int* xStep, const double* beta, double* y, const int* yStep, size_t) {
  if (*n < 1 || *n > householder::largestOrder || *beta != 0 || *xStep != 1 || *yStep != 1)
    return __real_dsymv_(triangle, n, alpha, a, stride, x, xStep, beta, y, yStep, 1);
  householder::multiply(*triangle == 'L' || *triangle == 'l', *n, *alpha, a, *stride, x, y);
}
}
