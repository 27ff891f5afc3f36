// Small real systems, where LAPACK is all overhead. The kernel accepts a system only when it can prove, in O(n²), that
// the answer is sound; anything doubtful, NaN included, is left to the general path.
#include <cmath>

#include "../call.h"
#include "../vectorize.h"

namespace householder {
namespace {

constexpr int largestOrder = 32;
// Limits on the growth of a row in the elimination, on the bound of the condition number, and on the scale of a row.
constexpr double mostGrowth = 64, worstCondition = 1e13, leastScale = 1e-200, greatestScale = 1e200;

// Gaussian elimination with scaled partial pivoting on the row-major A. With the comparison matrices M(L) and M(U),
// ‖M(U)⁻¹ M(L)⁻¹ |A| e‖ bounds Skeel's condition number from above (Higham, Accuracy and Stability, §8.3).
// `Order` is n if that is known at compile time, or else 0.
template <int Order>
[[gnu::always_inline]] inline bool solveOne(int order, const double* matrix, const double* rhs, double* x) {
  constexpr int capacity = Order ? Order : largestOrder;
  const int n = Order ? Order : order;
  // A row holds the matrix, then the right-hand side.
  double storage[capacity][capacity + 1], scale[capacity], bound[capacity];
  double* rows[capacity];
  for (int i = 0; i < n; ++i) {
    double sum = 0;
    for (int j = 0; j < n; ++j) sum += std::abs(storage[i][j] = matrix[i * n + j]);
    if (!(sum > leastScale && sum < greatestScale)) return false;
    storage[i][n] = rhs[i];
    rows[i] = storage[i];
    bound[i] = sum;
    scale[i] = 1 / sum;
  }
#pragma GCC unroll 4
  for (int k = 0; k < n; ++k) {
    int p = k;
    double largest = std::abs(rows[k][k]) * scale[k];
    for (int i = k + 1; i < n; ++i) {
      const double size = std::abs(rows[i][k]) * scale[i];
      p = size > largest ? i : p;
      largest = size > largest ? size : largest;
    }
    if (!(largest * worstCondition > 1)) return false;
    std::swap(rows[k], rows[p]);
    std::swap(scale[k], scale[p]);
    std::swap(bound[k], bound[p]);
    const double* __restrict pivotRow = rows[k];
    for (int i = k + 1; i < n; ++i) {
      double* __restrict row = rows[i];
      const double factor = row[k] / pivotRow[k];
      for (int j = k + 1; j <= n; ++j) row[j] -= factor * pivotRow[j];
      bound[i] += std::abs(factor) * bound[k];
    }
  }
  bool isSound = true;
#pragma GCC unroll 4
  for (int i = n - 1; i >= 0; --i) {
    const double* row = rows[i];
    double value = row[n], reach = bound[i], size = std::abs(row[i]);
    for (int j = n - 1; j > i; --j) {
      value -= row[j] * x[j];
      reach += std::abs(row[j]) * bound[j];
      size += std::abs(row[j]);
    }
    x[i] = value / row[i];
    bound[i] = reach / std::abs(row[i]);
    isSound &= (bound[i] < worstCondition) & (size * scale[i] < mostGrowth) & (x[i] - x[i] == 0);
  }
  return isSound;
}

VECTORIZED int solveFrom(int n, int64_t first, int count, const double* a, const double* b, double* x) {
  for (int64_t k = first; k < count; ++k) {
    const double *matrix = a + k * n * n, *rhs = b + k * n;
    double* out = x + k * n;
    const bool isSolved = n == 2   ? solveOne<2>(n, matrix, rhs, out)
                          : n == 3 ? solveOne<3>(n, matrix, rhs, out)
                          : n == 4 ? solveOne<4>(n, matrix, rhs, out)
                                   : solveOne<0>(n, matrix, rhs, out);
    if (!isSolved) return static_cast<int>(k);
  }
  return count;
}

// Solves the systems from `first` on, and returns the index of the first that it declines, or `count`.
double solveMany(Call& call) {
  const int n = call.integer(1, largestOrder), count = call.size(), first = call.integer(0, count);
  const double* a = call.array<double>(count, n * n);
  const double* b = call.array<double>(count, n);
  return solveFrom(n, first, count, a, b, call.array<double>(count, n));
}

// One system, in one array that holds A, b and then x, since each argument costs as much as the solution. Returns 1 or
// 0.
double solvePacked(Call& call) {
  const int n = call.integer(1, largestOrder);
  double* packed = call.array<double>(n, n + 2);
  return solveFrom(n, 0, 1, packed, packed + n * n, packed + n * (n + 1));
}

const Exports exports("small", {{"solveMany", solveMany}, {"solvePacked", solvePacked}});

}  // namespace
}  // namespace householder
