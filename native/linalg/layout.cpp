// Whole-matrix passes that are several times faster here than in JavaScript.
#include "layout.h"

#include <cmath>
#include <vector>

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

// A pass gets a thread for this many rows.
constexpr int rowsPerThread = 200;

// One pass over a matrix that should be Hermitian, a tile of its lower triangle at a time.
template <class T>
struct HermitianPass {
  int64_t n;
  const T* a;
  T* lower;
  double tolerance, floor;
  // The square roots of the diagonal and their reciprocals.
  const double *root, *weight;
  // The sums of the moduli in each row, plain and with the columns weighted. Both count the diagonal twice.
  double *sums, *weighted;

  [[gnu::always_inline]] bool isAllowed(int64_t i, int64_t j, T entry, T mirror) const {
    return magnitude(mirror - entry) <= floor + tolerance * std::max(magnitude(entry), root[i] * root[j]);
  }

  // Returns the index of an entry that is not allowed, or −1.
  [[gnu::always_inline]] int64_t visit(int64_t top, int64_t left) const {
    const int64_t rows = std::min<int64_t>(tile, n - top), cols = std::min<int64_t>(tile, n - left);
    T mirrors[tile][tile];
    for (int64_t j = 0; j < cols; ++j) {
      for (int64_t i = 0; i < rows; ++i) mirrors[i][j] = conjugate(a[(left + j) * n + top + i]);
    }
    for (int64_t i = top; i < top + rows; ++i) {
      const T* mirror = mirrors[i - top];
      const int64_t end = std::min(left + cols, i + 1);
      double faults = 0, sum = 0, weightedSum = 0;
#pragma omp simd reduction(+ : faults, sum, weightedSum)
      for (int64_t j = left; j < end; ++j) {
        const T entry = a[i * n + j];
        const double size = std::abs(entry);
        faults += isAllowed(i, j, entry, mirror[j - left]) ? 0.0 : 1.0;
        lower[i * n + j] = entry + (mirror[j - left] - entry) * 0.5;
        sum += size;
        weightedSum += size * weight[j];
        sums[j] += size;
        weighted[j] += size * weight[i];
      }
      sums[i] += sum;
      weighted[i] += weightedSum;
      for (int64_t j = left; faults > 0 && j < end; ++j) {
        if (!isAllowed(i, j, a[i * n + j], mirror[j - left])) return i * n + j;
      }
    }
    return -1;
  }

  // Takes one of `count` bands of rows, which have equal shares of the triangle.
  VECTORIZED int64_t run(int band, int count) const {
    const int64_t tiles = (n + tile - 1) / tile;
    const auto startOf = [=](double k) { return tile * std::llround(tiles * std::sqrt(k / count)); };
    for (int64_t top = startOf(band), end = startOf(band + 1); top < end; top += tile) {
      for (int64_t left = 0; left <= top; left += tile) {
        if (const int64_t culprit = visit(top, left); culprit >= 0) return culprit;
      }
    }
    return -1;
  }
};

// Writes the lower triangle of (A + Aᴴ)/2, both row-major. Returns the index of an entry that differs from its mirror
// image by more than `floor` plus `tolerance` times the scale of its row and column, or −1. `norms` gets the 1-norm of
// A, and that of A scaled to a unit diagonal; they are finite only if A is.
template <class T>
double hermitianPart(Call& call) {
  const int64_t n = call.size();
  const T* a = call.array<T>(n, n);
  T* lower = call.output<T>(n, n);
  const double tolerance = call.number(), floor = call.number();
  double* norms = call.optional<double>(2);
  std::vector<double> root(n), weight(n), sums, weighted;
  for (int64_t i = 0; i < n; ++i) weight[i] = 1 / (root[i] = std::sqrt(magnitude(a[i * n + i])));
  std::vector<int64_t> culprits;
  compute([&] {
    const int count = static_cast<int>(std::clamp<int64_t>(n / rowsPerThread, 1, threadCount()));
    sums.resize(n * count);
    weighted.resize(n * count);
    culprits.resize(count);
    inParallel(count, [&](int band) {
      culprits[band] = HermitianPass<T>{n,
                                        a,
                                        lower,
                                        tolerance,
                                        floor,
                                        root.data(),
                                        weight.data(),
                                        sums.data() + n * band,
                                        weighted.data() + n * band}
                           .run(band, count);
    });
    return 0;
  });
  for (const int64_t culprit : culprits) {
    if (culprit >= 0) return static_cast<double>(culprit);
  }
  if (norms) {
    for (size_t k = n; k < sums.size(); ++k) {
      sums[k % n] += sums[k];
      weighted[k % n] += weighted[k];
    }
    for (int64_t i = 0; i < n; ++i) {
      sums[i] -= std::abs(a[i * n + i]);
      weighted[i] = weighted[i] * weight[i] - 1;
    }
    norms[0] = largestOf(sums.data(), n);
    norms[1] = largestOf(weighted.data(), n);
  }
  return -1;
}

const Exports scans("layout", {{"largest", largest}});
const Exports exports{REAL_AND_COMPLEX(transpose), REAL_AND_COMPLEX(hermitianPart)};

}  // namespace
}  // namespace householder
