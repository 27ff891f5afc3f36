// Reduces a tall least-squares problem to a triangle by Householder reflections, a block of rows at a time. Each block
// is folded into the triangle of those before it, which starts as zero. So the blocks stay in the cache, the design is
// only read, and the result does not depend on where heavily weighted rows stand.
#include <algorithm>
#include <cmath>

#include "../call.h"
#include "../vectorize.h"

namespace householder {
namespace {

constexpr int blockRows = 128;

// Sums run in this many lanes, which do not wait for one another. A block's height is a multiple of it.
constexpr int lanes = 8;

[[gnu::always_inline]] inline double dot(int height, const double* x, const double* y) {
  double sums[lanes] = {};
  for (int i = 0; i < height; i += lanes) {
#pragma omp simd
    for (int lane = 0; lane < lanes; ++lane) sums[lane] += x[i + lane] * y[i + lane];
  }
  return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

// The length of a column whose squares overflow or underflow.
double scaledNorm(int height, const double* x) {
  double largest = 0, sum = 0;
  for (int i = 0; i < height; ++i) largest = std::max(largest, std::abs(x[i]));
  if (largest == 0) return 0;
  for (int i = 0; i < height; ++i) sum += (x[i] / largest) * (x[i] / largest);
  return largest * std::sqrt(sum);
}

// Folds the first of `count` + 1 columns into row[0], which it leaves positive. The others stand below the rest of
// `row`, and the last below `right`.
VECTORIZED void reflect(int height, int64_t count, double* v, double* row, double* right) {
  const double squares = dot(height, v, v);
  const double below = squares < 1e-280 || std::isinf(squares) ? scaledNorm(height, v) : std::sqrt(squares);
  if (below == 0) return;
  const double pivot = row[0], length = std::hypot(pivot, below), tau = 1 + pivot / length;
  for (int i = 0; i < height; ++i) v[i] /= pivot + length;
  row[0] = length;
  for (int64_t k = 1; k <= count; ++k) {
    double* column = v + k * height;
    double& top = k < count ? row[k] : *right;
    const double share = tau * (top + dot(height, v, column));
#pragma omp simd
    for (int i = 0; i < height; ++i) column[i] -= share * v[i];
    top = share - top;
  }
}

// From the row-major m × n matrix A and the vector b, with row i times factors[i], to the row-major R and c.
double reduceRows(Call& call) {
  const int64_t m = call.size(), n = call.size();
  const double* a = call.array<double>(m, n);
  const double* b = call.array<double>(m);
  const double* factors = call.optional<double>(m);
  double* r = call.array<double>(n, n);
  double* c = call.array<double>(n);
  std::fill_n(r, n * n, 0.0);
  std::fill_n(c, n, 0.0);
  const Buffer<double> block(n + 1, blockRows);
  for (int64_t first = 0; first < m; first += blockRows) {
    const int count = static_cast<int>(std::min<int64_t>(blockRows, m - first));
    const int height = (count + lanes - 1) / lanes * lanes;
    for (int64_t j = 0; j <= n; ++j) {
      double* column = block + j * height;
      const double* source = j < n ? a + first * n + j : b + first;
      const int64_t stride = j < n ? n : 1;
      for (int i = 0; i < count; ++i) column[i] = source[i * stride] * (factors ? factors[first + i] : 1);
      std::fill(column + count, column + height, 0.0);
    }
    for (int64_t j = 0; j < n; ++j) reflect(height, n - j, block + j * height, r + j * n + j, c + j);
  }
  return 0;
}

const Exports exports("fit", {{"reduceRows", reduceRows}});

}  // namespace
}  // namespace householder
