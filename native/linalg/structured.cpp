// Factorisations of indefinite, semidefinite and Toeplitz matrices, and changes to triangular factors.
#include <cmath>
#include <numeric>
#include <vector>

#include "../vectorize.h"
#include "lapack.h"

namespace householder {
namespace {

// A = P L D Lᴴ Pᵀ in the lower triangle, by rook pivoting. The entries under the diagonal of D go to `subdiagonal`.
template <class T>
double hetrf(Call& call) {
  const int n = call.size();
  T* a = call.finite<T>(n, n);
  T* subdiagonal = call.array<T>(n);
  int* pivots = call.array<int>(n);
  if (n == 0) return 0;
  return compute([&] {
    return withWorkspace<T>([&](T* work, int length) {
      return lapack(FOR_T2(sytrf_rk, hetrf_rk), 'L', n, a, n, subdiagonal, pivots, work, length);
    });
  });
}

template <class T>
double hetrs(Call& call) {
  const int n = call.size(), count = call.size();
  const T* a = call.array<T>(n, n);
  const T* subdiagonal = call.array<T>(n);
  const int* pivots = call.indices(n, -n, n);
  call.require(std::count(pivots, pivots + n, 0) == 0, "has an index out of range");
  T* b = call.array<T>(n, count);
  return compute([&] {
    return lapack(FOR_T2(sytrs_3, hetrs_3), 'L', n, count, a, leading(n), subdiagonal, pivots, b, leading(n));
  });
}

// Σ x[k] · y[k]
template <class T>
T sumOfProducts(int64_t count, const T* x, const T* y) {
  T sum{};
  if constexpr (isComplex<T>) {
    for (int64_t k = 0; k < count; ++k) sum += x[k] * y[k];
  } else {
#pragma omp simd reduction(+ : sum)
    for (int64_t k = 0; k < count; ++k) sum += x[k] * y[k];
  }
  return sum;
}

// Cholesky's method for the whole row-major A, with or without diagonal pivoting, into the zeroed row-major `lower`. A
// pivot up to `floor` leaves its column zero, which pstrf can do only at the end. Returns the number of other columns.
template <class T>
double semidefinite(Call& call) {
  const bool pivots = call.flag();
  const int64_t n = call.size();
  const double floor = call.number();
  const T* a = call.array<T>(n, n);
  T* lower = call.array<T>(n, n);
  int* given = call.array<int>(n);
  std::vector<int64_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::vector<double> remaining(n);
  std::vector<T> pivotRow(n);
  for (int64_t i = 0; i < n; ++i) remaining[i] = std::real(a[i * (n + 1)]);
  int rank = 0;
  for (int64_t k = 0; k < n; ++k) {
    const int64_t p = pivots ? std::max_element(remaining.begin() + k, remaining.end()) - remaining.begin() : k;
    if (!(remaining[p] > floor)) continue;
    std::swap(order[k], order[p]);
    std::swap(remaining[k], remaining[p]);
    if (p != k) std::swap_ranges(lower + k * n, lower + k * n + k, lower + p * n);
    const double root = std::sqrt(remaining[k]);
    lower[k * (n + 1)] = root;
    for (int64_t j = 0; j < k; ++j) pivotRow[j] = conjugate(lower[k * n + j]);
    for (int64_t i = k + 1; i < n; ++i) {
      const T entry = conjugate(a[order[k] * n + order[i]]);
      lower[i * n + k] = (entry - sumOfProducts(k, lower + i * n, pivotRow.data())) / root;
      remaining[i] -= std::norm(lower[i * n + k]);
    }
    ++rank;
  }
  std::copy(order.begin(), order.end(), given);
  return rank;
}

// Overwrites the row-major L with the factor of L Lᴴ ± x xᴴ: by plane rotations, or by hyperbolic ones in the mixed
// form, which is stable (Bojanczyk, Brent, Van Dooren and de Hoog, 1987). Returns the failed pivot, from 1, or 0.
template <class T>
double reviseCholesky(Call& call) {
  const bool subtracts = call.flag();
  const int64_t n = call.size();
  T* lower = call.array<T>(n, n);
  const T* x = call.array<T>(n);
  std::vector<double> cosines(n);
  std::vector<T> sines(n);
  for (int64_t i = 0; i < n; ++i) {
    T* row = lower + i * n;
    T rest = x[i];
    for (int64_t k = 0; k < i; ++k) {
      const T before = row[k], part = conjugate(sines[k]) * rest;
      row[k] = subtracts ? (before - part) * (1 / cosines[k]) : cosines[k] * before + part;
      rest = cosines[k] * rest - sines[k] * (subtracts ? row[k] : before);
    }
    const double old = std::real(row[i]), size = std::abs(rest);
    const double pivot = subtracts ? std::sqrt(old - size) * std::sqrt(old + size) : std::hypot(old, size);
    if (!(pivot > 0)) return static_cast<double>(i + 1);
    cosines[i] = subtracts ? pivot / old : old / pivot;
    sines[i] = rest / (subtracts ? old : pivot);
    row[i] = pivot;
  }
  return 0;
}

template <class T>
VECTORIZED void rotate(int64_t count, T* x, T* y, double c, T s) {
#pragma omp simd
  for (int64_t j = 0; j < count; ++j) {
    const T before = x[j];
    x[j] = c * before + s * y[j];
    y[j] = c * y[j] - conjugate(s) * before;
  }
}

// Takes rows (x, y) to (c x + s y, c y − conj(s) x) from column `first` on, where y follows x in the array.
template <class T>
double rotateRows(Call& call) {
  const int cols = call.size(), first = call.integer(0, cols);
  const int64_t second = call.integer(1, INT32_MAX);
  T* y = call.array<T>(second + 1, cols) + second * cols + first;
  const double c = call.number();
  rotate(cols - first, y - cols, y, c, call.scalar<T>());
  return 0;
}

// Levinson's recursion for the Toeplitz matrix T[i][j] = t[n − 1 + j − i]. It finds the f that starts with 1 and the g
// that ends with 1 for which T f and T g are p times the first and the last unit vector. The p of each order is a pivot
// of elimination without exchanges. Returns how far the inverses of the leading blocks outgrow the last, or infinity.
template <class T>
double levinson(Call& call) {
  const int64_t n = call.integer(1, INT32_MAX / 2);
  const T* t = call.array<T>(2 * n - 1) + (n - 1);
  T* f = call.array<T>(n);
  T* g = call.array<T>(n);
  T* pivots = call.array<T>(n);
  std::fill_n(f, n, T{});
  std::fill_n(g, n, T{});
  f[0] = g[n - 1] = 1;
  pivots[0] = t[0];
  double size = 1 / magnitude(t[0]), largest = size;
  for (int64_t k = 1; k < n && std::isfinite(size); ++k) {
    T* tail = g + (n - 1 - k);
    const T alpha = sumOfProducts(k, t - k, f) / pivots[k - 1];
    const T beta = sumOfProducts(k, t + 1, tail + 1) / pivots[k - 1];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i <= k; ++i) {
      const T forward = f[i] - alpha * tail[i], backward = tail[i] - beta * f[i];
      f[i] = forward;
      tail[i] = backward;
      sum += magnitude(forward) + magnitude(backward);
    }
    pivots[k] = pivots[k - 1] * (T{1} - alpha * beta);
    size = sum / magnitude(pivots[k]);
    largest = std::max(largest, size);
  }
  return std::isfinite(size) && size > 0 ? largest / size : INFINITY;
}

const Exports exports{
    REAL_AND_COMPLEX(hetrf),          REAL_AND_COMPLEX(hetrs),      REAL_AND_COMPLEX(semidefinite),
    REAL_AND_COMPLEX(reviseCholesky), REAL_AND_COMPLEX(rotateRows), REAL_AND_COMPLEX(levinson),
};

}  // namespace
}  // namespace householder
