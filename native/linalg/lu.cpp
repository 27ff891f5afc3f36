// LU factorisations, dense and banded, and Cholesky's. Pivots count from 1, as in LAPACK.
#include <numeric>

#include "lapack.h"

namespace householder {
namespace {

template <class T>
double getrf(Call& call) {
  const int m = call.size(), n = call.size();
  T* a = call.array<T>(m, n);
  int* pivots = call.array<int>(std::min(m, n));
  return compute([&] { return lapack(FOR_T(getrf), m, n, a, leading(m), pivots); }, stackToFactor(std::max(m, n)));
}

// Gaussian elimination with complete pivoting. LAPACK's getc2 will not do: it replaces small pivots.
template <class T>
double completeLu(Call& call) {
  const int64_t m = call.size(), n = call.size(), steps = std::min(m, n);
  T* a = call.array<T>(m, n);
  int* rowPivots = call.array<int>(steps);
  int* columnPivots = call.array<int>(steps);
  std::iota(rowPivots, rowPivots + steps, 1);
  std::iota(columnPivots, columnPivots + steps, 1);
  for (int64_t k = 0; k < steps; ++k) {
    int64_t p = k, q = k;
    double largest = 0;
    for (int64_t j = k; j < n; ++j) {
      for (int64_t i = k; i < m; ++i) {
        if (magnitude(a[j * m + i]) > largest) largest = magnitude(a[(q = j) * m + (p = i)]);
      }
    }
    if (largest == 0) return static_cast<double>(k + 1);
    rowPivots[k] = static_cast<int>(p + 1);
    columnPivots[k] = static_cast<int>(q + 1);
    T* column = a + k * m;
    if (q != k) std::swap_ranges(column, column + m, a + q * m);
    for (int64_t j = 0; j < n; ++j) std::swap(a[j * m + k], a[j * m + p]);
    for (int64_t i = k + 1; i < m; ++i) column[i] /= column[k];
    for (int64_t j = k + 1; j < n; ++j) {
      const T factor = a[j * m + k];
      for (int64_t i = k + 1; i < m; ++i) a[j * m + i] -= column[i] * factor;
    }
  }
  return 0;
}

template <class T>
double getrs(Call& call) {
  const char op = call.letter("NTC");
  const int n = call.size(), count = call.size();
  const T* a = call.array<T>(n, n);
  const int* pivots = call.indices(n, 1, n);
  T* b = call.array<T>(n, count);
  return compute([&] { return lapack(FOR_T(getrs), op, n, count, a, leading(n), pivots, b, leading(n)); });
}

// The shape of a band matrix, stored with `lower` extra rows for the fill of its LU factors.
struct Band {
  explicit Band(Call& call) : n(call.size()), lower(call.integer(0, widest)), upper(call.integer(0, widest)) {}
  int stride() const { return 2 * lower + upper + 1; }

  static constexpr int widest = 1 << 28;
  int n, lower, upper;
};

template <class T>
double gbtrf(Call& call) {
  const Band band(call);
  T* a = call.array<T>(band.stride(), band.n);
  int* pivots = call.array<int>(band.n);
  return compute(
      [&] { return lapack(FOR_T(gbtrf), band.n, band.n, band.lower, band.upper, a, band.stride(), pivots); });
}

template <class T>
double gbtrs(Call& call) {
  const char op = call.letter("NTC");
  const Band band(call);
  const int n = band.n, count = call.size();
  const T* a = call.array<T>(band.stride(), n);
  const int* pivots = call.indices(n, 1, n);
  T* b = call.array<T>(n, count);
  return compute([&] {
    return lapack(FOR_T(gbtrs), op, n, band.lower, band.upper, count, a, band.stride(), pivots, b, leading(n));
  });
}

// A = UᴴU, in the upper triangle.
template <class T>
double potrf(Call& call) {
  const int n = call.size();
  T* a = call.array<T>(n, n);
  return compute([&] { return lapack(FOR_T(potrf), 'U', n, a, leading(n)); }, stackToFactor(n));
}

const Exports exports{
    REAL_AND_COMPLEX(getrf), REAL_AND_COMPLEX(completeLu), REAL_AND_COMPLEX(getrs),
    REAL_AND_COMPLEX(gbtrf), REAL_AND_COMPLEX(gbtrs),      REAL_AND_COMPLEX(potrf),
};

}  // namespace
}  // namespace householder
