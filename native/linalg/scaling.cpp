// The passes over a matrix that norms and equilibration need.
#include "lapack.h"
#include "layout.h"

namespace householder {
namespace {

// The largest magnitude in each row of the row-major A, with its columns scaled; or in each column, with its rows
// scaled.
template <class T>
double lineMaxima(Call& call) {
  const bool ofRows = call.flag();
  const int64_t m = call.size(), n = call.size();
  const T* a = call.array<T>(m, n);
  const double* scales = call.array<double>(ofRows ? n : m);
  double* maxima = call.array<double>(ofRows ? m : n);
  std::fill_n(maxima, ofRows ? m : n, 0.0);
  for (int64_t i = 0; i < m; ++i) {
    const T* row = a + i * n;
    if (ofRows) {
      double largest = 0;
#pragma omp simd reduction(max : largest)
      for (int64_t j = 0; j < n; ++j) largest = std::max(largest, magnitude(row[j]) * scales[j]);
      maxima[i] = largest;
    } else {
      const double scale = scales[i];
      for (int64_t j = 0; j < n; ++j) maxima[j] = std::max(maxima[j], magnitude(row[j]) * scale);
    }
  }
  return 0;
}

// As lineMaxima, for the sums of the moduli.
template <class T>
double lineSums(Call& call) {
  const bool ofRows = call.flag();
  const int64_t m = call.size(), n = call.size();
  const T* a = call.array<T>(m, n);
  const double* scales = call.array<double>(ofRows ? n : m);
  double* sums = call.array<double>(ofRows ? m : n);
  std::fill_n(sums, ofRows ? m : n, 0.0);
  for (int64_t i = 0; i < m; ++i) {
    const T* row = a + i * n;
    if (ofRows) {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int64_t j = 0; j < n; ++j) sum += std::abs(row[j]) * scales[j];
      sums[i] = sum;
    } else {
      const double scale = scales[i];
      for (int64_t j = 0; j < n; ++j) sums[j] += std::abs(row[j]) * scale;
    }
  }
  return 0;
}

// Writes diag(r) · A · diag(c) in column-major order, from the row-major A, and returns its 1-norm.
template <class T>
double scaledColumns(Call& call) {
  const int64_t m = call.size(), n = call.size();
  const T* a = call.array<T>(m, n);
  const double* r = call.array<double>(m);
  const double* c = call.array<double>(n);
  T* out = call.output<T>(m, n);
  forEachTiled(m, n, [=](int64_t i, int64_t j) { out[j * m + i] = a[i * n + j] * r[i] * c[j]; });
  double norm = 0;
  for (int64_t j = 0; j < n; ++j) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < m; ++i) sum += std::abs(out[j * m + i]);
    norm = std::max(norm, sum);
  }
  return norm;
}

const Exports exports{REAL_AND_COMPLEX(lineMaxima), REAL_AND_COMPLEX(lineSums), REAL_AND_COMPLEX(scaledColumns)};

}  // namespace
}  // namespace householder
