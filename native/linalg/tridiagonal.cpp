// Tridiagonal systems and eigenproblems.
#include <cfloat>
#include <cmath>
#include <cstring>

#include "lapack.h"

namespace householder {
namespace {

// The power of two that brings a normal number into [2, 4). It is infinite for a smaller number, and 0 for infinity.
double scaleFor(double size) {
  constexpr uint64_t exponentField = uint64_t{0x7ff} << 52;
  uint64_t bits;
  std::memcpy(&bits, &size, sizeof bits);
  bits = ~bits & exponentField;
  std::memcpy(&size, &bits, sizeof bits);
  return size;
}

// A tridiagonal matrix, each of whose rows is scaled as it is read.
template <class T>
struct Tridiagonal {
  struct Row {
    T left, middle, right;
    double scale;
  };

  Row operator[](int64_t i) const {
    const T left = i > 0 ? lower[i - 1] : T{}, right = i < n - 1 ? upper[i] : T{};
    const double scale = scaleFor(std::max({magnitude(left), magnitude(diagonal[i]), magnitude(right)}));
    return {left * scale, diagonal[i] * scale, right * scale, scale};
  }

  int64_t n;
  const T *lower, *diagonal, *upper;
};

// Stands in for a pivot that is zero, at no cost in accuracy.
constexpr double tinyPivot = 1e-100;

// Whether ‖A⁻¹‖₁ < limit. The entries of a column of the inverse are products of the multipliers of the eliminations
// from the top and from the bottom, so all the column sums take O(n) (Dhillon, SIAM J. Matrix Anal. Appl. 19, 1998).
template <class T>
bool isInverseBelow(const Tridiagonal<T>& a, double limit, T* pivots, T* sums) {
  const auto quotient = [](T entry, T pivot) { return entry / (magnitude(pivot) > tinyPivot ? pivot : T{tinyPivot}); };
  T ratio{};
  double sum = 0;
  for (int64_t i = 0; i < a.n; ++i) {
    const auto row = a[i];
    pivots[i] = row.middle - row.left * ratio;
    sums[i] = sum;
    ratio = quotient(row.right, pivots[i]);
    sum = std::abs(ratio) * (1 + sum);
  }
  ratio = sum = 0;
  for (int64_t i = a.n - 1; i >= 0; --i) {
    const auto row = a[i];
    if (!(1 + std::real(sums[i]) + sum < limit * std::abs(pivots[i] - row.right * ratio))) return false;
    ratio = quotient(row.left, row.middle - row.right * ratio);
    sum = std::abs(ratio) * (1 + sum);
  }
  return true;
}

// Rows that are diagonally dominant by this much prove the matrix well conditioned (Varah).
constexpr double safeMargin = 1e-6;
// The scaled matrix has a 1-norm of about 12 at most, so this keeps its condition number under 1 / ε.
constexpr double largestInverse = 1 / (32 * DBL_EPSILON);

// Solves A x = b by scaled partial pivoting. Returns 0 unless all is finite and A is shown to be far from singular.
template <class T>
double solveTridiagonal(Call& call) {
  const int64_t n = call.integer(1, INT32_MAX);
  const Tridiagonal<T> a{n, call.array<T>(n - 1), call.array<T>(n), call.array<T>(n - 1)};
  const T* b = call.array<T>(n);
  T* x = call.array<T>(n);
  // The two diagonals above the unit diagonal of U. Without exchanges the second is zero, and its pages stay untouched.
  const Buffer<T> firstBuffer(n), secondBuffer(n);
  T *first = firstBuffer, *second = secondBuffer;
  int64_t exchangedFrom = n;

  auto row = a[0];
  T pivot = row.middle, next = row.right, value = b[0] * row.scale;
  bool isDominant = std::abs(pivot) - std::abs(next) > safeMargin;
  for (int64_t i = 0; i < n - 1; ++i) {
    row = a[i + 1];
    isDominant &= std::abs(row.middle) - std::abs(row.left) - std::abs(row.right) > safeMargin;
    // Dominant rows need no exchanges.
    if (isDominant || magnitude(pivot) >= magnitude(row.left)) {
      first[i] = next / pivot;
      if (i > exchangedFrom) second[i] = 0;
      x[i] = value / pivot;
      pivot = row.middle - row.left * first[i];
      next = row.right;
      value = b[i + 1] * row.scale - row.left * x[i];
    } else {
      exchangedFrom = std::min(exchangedFrom, i);
      first[i] = row.middle / row.left;
      second[i] = row.right / row.left;
      x[i] = b[i + 1] * row.scale / row.left;
      value -= pivot * x[i];
      const T eliminated = pivot;
      pivot = next - eliminated * first[i];
      next = -eliminated * second[i];
    }
  }
  T nearer = x[n - 1] = value / pivot, farther{};
  for (int64_t i = n - 2; i >= 0; --i) {
    x[i] = (i >= exchangedFrom ? x[i] - second[i] * farther : x[i]) - first[i] * nearer;
    farther = nearer;
    nearer = x[i];
  }
  if (!allFinite(x, n) || !allFinite(a.diagonal, n) || !allFinite(a.lower, n - 1) || !allFinite(a.upper, n - 1))
    return 0;
  return isDominant || isInverseBelow(a, largestInverse, first, second);
}

// The eigenvalues from `first` to `last`, counted from 1, of a symmetric tridiagonal matrix of norm near 1, and their
// vectors if there is an array for them. All of them are found by divide and conquer, and a part by bisection and
// inverse iteration. Both diagonals are overwritten. Returns whether it succeeded.
double eigenpairs(Call& call) {
  const int n = call.integer(1, INT32_MAX / 32), first = call.integer(1, n), last = call.integer(first, n);
  const int count = last - first + 1;
  double* diagonal = call.finite<double>(n);
  double* offDiagonal = call.finite<double>(n);
  double* values = call.array<double>(n);
  double* vectors = call.optional<double>(n, count);
  const char job = vectors ? 'V' : 'N';
  if (vectors && count == n && n * (n + 4.0) + 1 > INT32_MAX)
    throw Failure::limit("the workspace is too long for 32-bit indices");
  return compute([&] {
    const int integerCount = 10 * n;
    const Buffer<int> integers(integerCount), support(n, 2);
    int found = count;
    const int info = withWorkspace<double>([&](double* work, int length) {
      if (count == n)
        return lapack(LAPACKE_dstevd_work, job, n, diagonal, offDiagonal, vectors, n, work, length, integers,
                      integerCount);
      return lapack(LAPACKE_dstevr_work, job, 'I', n, diagonal, offDiagonal, 0, 0, first, last,
                    DBL_EPSILON * DBL_EPSILON, &found, values, vectors, n, support, work, length, integers,
                    integerCount);
    });
    if (count == n) std::copy_n(diagonal, n, values);
    return info == 0 && found == count;
  });
}

const Exports systems{REAL_AND_COMPLEX(solveTridiagonal)};
const Exports spectra("tridiagonal", {{"eigenpairs", eigenpairs}});

}  // namespace
}  // namespace householder
