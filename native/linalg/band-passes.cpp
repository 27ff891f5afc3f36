// The passes over a band stored by rows that come before its factorisation: norms, scaling and the check of symmetry.
#include <cmath>

#include "lapack.h"

namespace householder {
namespace {

// Entry (i, j) is row(i)[j], for j from first(i) to before end(i).
template <class T>
struct Rows {
  explicit Rows(Call& call)
      : rows(call.size()),
        cols(call.size()),
        lower(call.size()),
        upper(call.size()),
        data(call.array<T>(rows, lower + upper + 1)) {}

  const T* row(int64_t i) const { return data + i * (lower + upper) + lower; }
  int64_t first(int64_t i) const { return std::max<int64_t>(i - lower, 0); }
  int64_t end(int64_t i) const { return std::min(i + upper + 1, cols); }
  T at(int64_t i, int64_t j) const { return j >= first(i) && j < end(i) ? row(i)[j] : T{}; }

  const int64_t rows, cols, lower, upper;
  const T* const data;
};

template <class T, class Combine>
void combineLines(const Rows<T>& a, bool ofRows, const double* scales, double* sizes, Combine combine) {
  for (int64_t i = 0; i < a.rows; ++i) {
    const T* row = a.row(i);
    const int64_t end = a.end(i);
    if (ofRows) {
      double size = 0;
      for (int64_t j = a.first(i); j < end; ++j) size = combine(size, std::abs(row[j]) * (scales ? scales[j] : 1));
      sizes[i] = size;
    } else {
      const double scale = scales ? scales[i] : 1;
#pragma omp simd
      for (int64_t j = a.first(i); j < end; ++j) sizes[j] = combine(sizes[j], std::abs(row[j]) * scale);
    }
  }
}

// The sum or the largest of the moduli in each row or column, into zeroed `sizes`. The lines across may be scaled.
template <class T>
double bandLines(Call& call) {
  const bool isSum = call.flag(), ofRows = call.flag();
  const Rows<T> a(call);
  const double* scales = call.optional<double>(ofRows ? a.cols : a.rows);
  double* sizes = call.array<double>(ofRows ? a.rows : a.cols);
  if (isSum)
    combineLines(a, ofRows, scales, sizes, [](double x, double y) { return x + y; });
  else
    combineLines(a, ofRows, scales, sizes, [](double x, double y) { return x > y ? x : y; });
  return 0;
}

// Writes diag(r) · A · diag(c), or A without scales, into the zeroed storage that gbtrf works in.
template <class T>
double bandColumns(Call& call) {
  const Rows<T> a(call);
  const double* r = call.optional<double>(a.rows);
  const double* c = call.optional<double>(a.cols);
  const int64_t reach = a.lower + a.upper;
  T* out = call.array<T>(a.lower + reach + 1, a.cols);
  for (int64_t i = 0; i < a.rows; ++i) {
    for (int64_t j = a.first(i); j < a.end(i); ++j) {
      out[j * (a.lower + reach) + reach + i] = r && c ? a.row(i)[j] * r[i] * c[j] : a.row(i)[j];
    }
  }
  return 0;
}

// Writes the lower band of (A + Aᴴ)/2 by rows. Returns i · n + j for the first entry that is farther from its mirror
// image than both `floor` and `tolerance` times itself or the diagonal of its row and column; or −1.
template <class T>
double bandHermitianPart(Call& call) {
  const Rows<T> a(call);
  call.require(a.rows == a.cols, "must be square");
  const int64_t width = std::max(a.lower, a.upper);
  T* out = call.array<T>(a.rows, width + 1);
  const double tolerance = call.number(), floor = call.number();
  for (int64_t i = 0; i < a.rows; ++i) {
    for (int64_t j = std::max<int64_t>(i - width, 0); j <= i; ++j) {
      const T entry = a.at(i, j), gap = conjugate(a.at(j, i)) - entry;
      out[(i + 1) * width + j] = entry + gap / 2.0;
      if (magnitude(gap) <= floor) continue;
      const double diagonal = std::sqrt(magnitude(a.row(i)[i])) * std::sqrt(magnitude(a.row(j)[j]));
      if (magnitude(gap) > tolerance * std::max(diagonal, magnitude(entry))) return static_cast<double>(i * a.rows + j);
    }
  }
  return -1;
}

const Exports exports{REAL_AND_COMPLEX(bandLines), REAL_AND_COMPLEX(bandColumns), REAL_AND_COMPLEX(bandHermitianPart)};

}  // namespace
}  // namespace householder
