// Small real systems, where LAPACK is all overhead. The kernel accepts a system only when it can prove, in O(n²), that
// the answer is sound; anything doubtful, NaN included, is left to the general path.
#include <cmath>
#include <cstring>

#include "../call.h"
#include "../vectorize.h"

namespace householder {
namespace {

constexpr int largestOrder = 32;
// Limits on the growth of a row in the elimination, and on the bound of the condition number.
constexpr double mostGrowth = 64, worstCondition = 1e13;
// Within these sizes of the rows and of the solution, no multiplier or product that matters underflows.
constexpr double leastScale = 1e-90, greatestScale = 1e90, leastSolution = 1e-180;

// A lane of this belongs to each of four systems, which are solved at once. Vectors pass only by reference, since
// their calling convention depends on the instruction set.
using Four = double __attribute__((vector_size(32)));

#define MAGNITUDE(x) ((x) > -(x) ? (x) : -(x))

[[gnu::always_inline]] inline void gather(double& to, const double* from, int) { to = *from; }
[[gnu::always_inline]] inline void gather(Four& to, const double* from, int stride) {
  to = Four{from[0], from[stride], from[2 * stride], from[3 * stride]};
}

// row −= factor · pivotRow, from `first` to `last`. For one system it works in aligned fours, and so also on up to
// three entries on either side, which are unused.
[[gnu::always_inline]] inline void subtract(Four* row, const Four& factor, const Four* pivotRow, int first, int last) {
  for (int j = first; j <= last; ++j) row[j] -= factor * pivotRow[j];
}
[[gnu::always_inline]] inline void subtract(double* row, double factor, const double* pivotRow, int first, int last) {
  using Aliased = double __attribute__((vector_size(32), may_alias));
  for (int j = first / 4; j <= last / 4; ++j)
    reinterpret_cast<Aliased*>(row)[j] -= factor * reinterpret_cast<const Aliased*>(pivotRow)[j];
}

// Brings the best pivot of column k into row k. `scale` is the last entry of a row. Four lanes cannot branch.
template <class Lanes, int Width>
[[gnu::always_inline]] inline void pivot(Lanes (*rows)[Width], int n, int k, int scale) {
  if constexpr (std::is_same_v<Lanes, double>) {
    int best = k;
    double largest = 0;
    for (int i = k; i < n; ++i) {
      const double size = std::abs(rows[i][k]) * rows[i][scale];
      best = size > largest ? i : best;
      largest = std::max(largest, size);
    }
    for (int j = k; j <= scale; ++j) std::swap(rows[k][j], rows[best][j]);
  } else {
    for (int i = k + 1; i < n; ++i) {
      const auto isBetter = MAGNITUDE(rows[i][k]) * rows[i][scale] > MAGNITUDE(rows[k][k]) * rows[k][scale];
      for (int j = k; j <= scale; ++j) {
        const Lanes held = rows[k][j];
        rows[k][j] = isBetter ? rows[i][j] : held;
        rows[i][j] = isBetter ? held : rows[i][j];
      }
    }
  }
}

// Gaussian elimination with scaled partial pivoting on the row-major A. With the comparison matrices M(L) and M(U),
// ‖M(U)⁻¹ M(L)⁻¹ |A| e‖ bounds Skeel's condition number from above (Higham, Accuracy and Stability, §8.3).
// `Order` is n if that is known at compile time, or else 0. Returns whether every lane's solution is sound.
template <class Lanes, int Order>
[[gnu::always_inline]] inline bool solveLanes(int order, const double* matrix, const double* rhs, double* out) {
  constexpr int capacity = Order ? Order : largestOrder, lanes = sizeof(Lanes) / sizeof(double);
  const int n = Order ? Order : order;
  // After the matrix, a row holds the right-hand side, the bound, and the reciprocal of its first sum of magnitudes.
  const int x = n, bound = lanes == 1 ? (n | 3) + 1 : n + 1, scale = bound + 1;
  alignas(Four) Lanes rows[capacity][capacity + (lanes == 1 ? 8 : 3)];
  // The compiler fills a vector a lane at a time, which reads it.
  if constexpr (lanes > 1) std::memset(rows, 0, sizeof rows);
  auto isSound = Lanes{} == Lanes{};
  Lanes rhsSize{}, solutionSize{};
  for (int i = 0; i < n; ++i) {
    Lanes sum{};
    for (int j = 0; j < n; ++j) {
      gather(rows[i][j], matrix + i * n + j, n * n);
      sum += MAGNITUDE(rows[i][j]);
    }
    gather(rows[i][x], rhs + i, n);
    rhsSize += MAGNITUDE(rows[i][x]);
    for (int j = x + 1; j < bound; ++j) rows[i][j] = Lanes{};
    rows[i][bound] = sum;
    rows[i][scale] = 1 / sum;
    isSound &= (sum > leastScale) & (sum < greatestScale);
  }
#pragma GCC unroll 4
  for (int k = 0; k < n; ++k) {
    pivot(rows, n, k, scale);
    const Lanes* __restrict pivotRow = rows[k];
    for (int i = k + 1; i < n; ++i) {
      Lanes* __restrict row = rows[i];
      const Lanes factor = row[k] / pivotRow[k];
      subtract(row, factor, pivotRow, k + 1, x);
      row[bound] += MAGNITUDE(factor) * pivotRow[bound];
    }
  }
#pragma GCC unroll 4
  for (int i = n - 1; i >= 0; --i) {
    const Lanes* row = rows[i];
    Lanes value = row[x], reach = row[bound], size = MAGNITUDE(row[i]);
    for (int j = n - 1; j > i; --j) {
      value -= row[j] * rows[j][x];
      reach += MAGNITUDE(row[j]) * rows[j][bound];
      size += MAGNITUDE(row[j]);
    }
    rows[i][x] = value /= row[i];
    rows[i][bound] = reach /= MAGNITUDE(row[i]);
    isSound &= (reach < worstCondition) & (size * row[scale] < mostGrowth);
    solutionSize += MAGNITUDE(value);
    if constexpr (lanes == 1) {
      out[i] = value;
    } else {
      for (int lane = 0; lane < lanes; ++lane) out[lane * n + i] = value[lane];
    }
  }
  isSound &= (solutionSize - solutionSize == 0) & ((solutionSize > leastSolution) | (rhsSize == 0));
  if constexpr (lanes == 1) {
    return isSound;
  } else {
    return isSound[0] & isSound[1] & isSound[2] & isSound[3];
  }
}

VECTORIZED int solveFrom(int n, int64_t first, int count, const double* a, const double* b, double* x) {
  for (int64_t k = first; k < count;) {
    const double *matrix = a + k * n * n, *rhs = b + k * n;
    double* out = x + k * n;
    const bool hasFour = k + 4 <= count;
    if (hasFour && (n == 2   ? solveLanes<Four, 2>(n, matrix, rhs, out)
                    : n == 3 ? solveLanes<Four, 3>(n, matrix, rhs, out)
                             : n == 4 && solveLanes<Four, 4>(n, matrix, rhs, out))) {
      k += 4;
    } else if (solveLanes<double, 0>(n, matrix, rhs, out)) {
      ++k;
    } else {
      return static_cast<int>(k);
    }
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
