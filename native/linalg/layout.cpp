// Whole-matrix passes that are several times faster here than in JavaScript.
#include "layout.h"

#include <cmath>

#include "../vectorize.h"
#include "lapack.h"

namespace householder {
namespace {

VECTORIZED double largestOf(const double* values, int64_t count) {
  double largest = 0, zero = 0;
#pragma omp simd reduction(max : largest) reduction(+ : zero)
  for (int64_t i = 0; i < count; ++i) {
    const double size = std::abs(values[i]);
    largest = size > largest ? size : largest;
    zero += size * 0;
  }
  return largest + zero;
}

// The largest magnitude, or NaN if any number is not finite.
double largest(Call& call) {
  const int count = call.size();
  return largestOf(call.array<double>(count), count);
}

// `to` may be `from` itself if the matrix is square.
template <class T>
double transpose(Call& call) {
  const int rows = call.size(), cols = call.size();
  const T* from = call.array<T>(rows, cols);
  T* to = call.output<T>(rows, cols);
  if (from == to && rows == cols)
    transposeInPlace(rows, to);
  else
    transposeInto(rows, cols, from, to);
  return 0;
}

// Writes the lower triangle of (A + Aᴴ)/2, both row-major. Returns the index of an entry that differs from its mirror
// image by more than `floor` plus `tolerance` times the scale of its row and column, or −1.
template <class T>
double hermitianPart(Call& call) {
  const int64_t n = call.size();
  const T* a = call.array<T>(n, n);
  T* lower = call.output<T>(n, n);
  const double tolerance = call.number(), floor = call.number();
  const Buffer<double> scale(n);
  for (int64_t i = 0; i < n; ++i) scale[i] = std::sqrt(magnitude(a[i * n + i]));
  int64_t culprit = -1;
  forEachLowerTiled(n, [&](int64_t i, int64_t j) {
    const T entry = a[i * n + j], difference = conjugate(a[j * n + i]) - entry;
    if (difference != T{} && culprit < 0) {
      const double allowed = floor + tolerance * std::max(magnitude(entry), scale[i] * scale[j]);
      if (!(magnitude(difference) <= allowed)) culprit = i * n + j;
    }
    lower[i * n + j] = entry + difference * 0.5;
  });
  return static_cast<double>(culprit);
}

const Exports scans("layout", {{"largest", largest}});
const Exports exports{REAL_AND_COMPLEX(transpose), REAL_AND_COMPLEX(hermitianPart)};

}  // namespace
}  // namespace householder
