// The passes over a matrix that norms and equilibration need.
#include "lapack.h"
#include "layout.h"

namespace householder {
namespace {

// The sum of the moduli, or the largest magnitude, in each row of the row-major A with its columns scaled; or in each
// column, with its rows scaled.
template <class T, bool IsSum>
void measure(bool ofRows, int64_t m, int64_t n, const T* a, const double* scales, double* sizes) {
  for (int64_t i = 0; i < m; ++i) {
    const T* row = a + i * n;
    if (ofRows) {
      double sum = 0, largest = 0;
#pragma omp simd reduction(+ : sum) reduction(max : largest)
      for (int64_t j = 0; j < n; ++j) {
        if constexpr (IsSum)
          sum += std::abs(row[j]) * scales[j];
        else
          largest = std::max(largest, magnitude(row[j]) * scales[j]);
      }
      sizes[i] = IsSum ? sum : largest;
    } else {
      const double scale = scales[i];
      for (int64_t j = 0; j < n; ++j)
        sizes[j] = IsSum ? sizes[j] + std::abs(row[j]) * scale : std::max(sizes[j], magnitude(row[j]) * scale);
    }
  }
}

template <class T, bool IsSum>
double measureLines(Call& call) {
  const bool ofRows = call.flag();
  const int64_t m = call.size(), n = call.size();
  const T* a = call.array<T>(m, n);
  const double* scales = call.array<double>(ofRows ? n : m);
  double* sizes = call.array<double>(ofRows ? m : n);
  std::fill_n(sizes, ofRows ? m : n, 0.0);
  measure<T, IsSum>(ofRows, m, n, a, scales, sizes);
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

const Exports exports{
    {"lineMaxima", measureLines<double, false>, measureLines<Complex, false>},
    {"lineSums", measureLines<double, true>, measureLines<Complex, true>},
    REAL_AND_COMPLEX(scaledColumns),
};

}  // namespace
}  // namespace householder
