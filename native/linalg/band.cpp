// Solves with factored band matrices, in plain loops: LAPACK makes one BLAS call for each column, which is most of the
// time of a narrow band. The storage is LAPACK's.
#include <cmath>

#include "lapack.h"

namespace householder {
namespace {

constexpr int widest = 1 << 28;

// A band with `lower` extra rows for the fill of its factors. Entry (k + i, k) is diagonal(k)[i].
template <class T>
struct Factors {
  explicit Factors(Call& call)
      : n(call.size()),
        lower(call.integer(0, widest)),
        reach(lower + call.integer(0, widest)),
        data(call.array<T>(lower + reach + 1, n)) {}

  T* diagonal(int64_t k) const { return data + k * (lower + reach + 1) + reach; }
  int64_t below(int64_t k) const { return std::min(lower, n - 1 - k); }
  int64_t above(int64_t k) const { return std::min(reach, k); }

  const int64_t n, lower, reach;
  T* const data;
};

// x −= tau · v vᴴ x, where v is 1 followed by v[1] to v[count].
template <class T>
void reflect(int64_t count, const T* v, double tau, T* x) {
  T sum = x[0];
  for (int64_t i = 1; i <= count; ++i) sum += conjugate(v[i]) * x[i];
  sum *= tau;
  x[0] -= sum;
  for (int64_t i = 1; i <= count; ++i) x[i] -= v[i] * sum;
}

// Householder's QR factorisation, which fills the same places as LU and cannot grow. The reflections are Hermitian.
template <class T>
double bandQr(Call& call) {
  const Factors<T> a(call);
  double* taus = call.array<double>(a.n);
  for (int64_t k = 0; k < a.n; ++k) {
    T* v = a.diagonal(k);
    const double head = std::abs(v[0]);
    double length = head;
    for (int64_t i = 1; i <= a.below(k); ++i) length = std::hypot(length, std::abs(v[i]));
    taus[k] = 0;
    if (length == 0) continue;
    const T phase = head > 0 ? v[0] / head : T{1};
    for (int64_t i = 1; i <= a.below(k); ++i) v[i] /= phase * (head + length);
    v[0] = -phase * length;
    taus[k] = 1 + head / length;
    for (int64_t j = 1; j <= a.reach && k + j < a.n; ++j) reflect(a.below(k), v, taus[k], a.diagonal(k + j) - j);
  }
  return 0;
}

template <class T>
void solveUpper(const Factors<T>& a, T* x) {
  for (int64_t k = a.n - 1; k >= 0; --k) {
    const T* u = a.diagonal(k);
    const T value = x[k] /= u[0];
    for (int64_t i = 1; i <= a.above(k); ++i) x[k - i] -= u[-i] * value;
  }
}

template <class T>
void solveUpperAdjoint(const Factors<T>& a, T* x) {
  for (int64_t k = 0; k < a.n; ++k) {
    const T* u = a.diagonal(k);
    T value = x[k];
    for (int64_t i = a.above(k); i > 0; --i) value -= conjugate(u[-i]) * x[k - i];
    x[k] = value / conjugate(u[0]);
  }
}

// Overwrites `count` columns with A⁻¹ or A⁻ᴴ times them, from the factors of gbtrf.
template <class T>
double bandLuSolve(Call& call) {
  const bool isAdjoint = call.flag();
  const Factors<T> a(call);
  const int* pivots = call.indices(a.n, 1, static_cast<int>(a.n));
  const int64_t count = call.size();
  T* x = call.array<T>(a.n, count);
  for (const T* end = x + a.n * count; x < end; x += a.n) {
    if (isAdjoint) {
      solveUpperAdjoint(a, x);
      for (int64_t k = a.n - 1; k >= 0; --k) {
        T value = x[k];
        for (int64_t i = a.below(k); i > 0; --i) value -= conjugate(a.diagonal(k)[i]) * x[k + i];
        x[k] = x[pivots[k] - 1];
        x[pivots[k] - 1] = value;
      }
    } else {
      for (int64_t k = 0; k < a.n; ++k) {
        const T value = x[pivots[k] - 1];
        x[pivots[k] - 1] = x[k];
        x[k] = value;
        for (int64_t i = 1; i <= a.below(k); ++i) x[k + i] -= a.diagonal(k)[i] * value;
      }
      solveUpper(a, x);
    }
  }
  return 0;
}

// The same from the factors of bandQr.
template <class T>
double bandQrSolve(Call& call) {
  const bool isAdjoint = call.flag();
  const Factors<T> a(call);
  const double* taus = call.array<double>(a.n);
  const int64_t count = call.size();
  T* x = call.array<T>(a.n, count);
  for (const T* end = x + a.n * count; x < end; x += a.n) {
    if (isAdjoint) solveUpperAdjoint(a, x);
    for (int64_t step = 0; step < a.n; ++step) {
      const int64_t k = isAdjoint ? a.n - 1 - step : step;
      reflect(a.below(k), a.diagonal(k), taus[k], x + k);
    }
    if (!isAdjoint) solveUpper(a, x);
  }
  return 0;
}

// An upper bound on ‖A⁻¹‖₁ from the factors of gbtrf: the adjoint solve for a vector of ones, with no cancellation
// allowed. It is exact for an M-matrix and may be infinite for others.
template <class T>
double bandInverseBound(Call& call) {
  const Factors<T> a(call);
  const int* pivots = call.indices(a.n, 1, static_cast<int>(a.n));
  const Buffer<double> buffer(a.n);
  double* x = buffer;
  for (int64_t k = 0; k < a.n; ++k) {
    double sum = 1;
    for (int64_t i = a.above(k); i > 0; --i) sum += std::abs(a.diagonal(k)[-i]) * x[k - i];
    x[k] = sum * (1 / std::abs(a.diagonal(k)[0]));
  }
  double largest = 0;
  for (int64_t k = a.n - 1; k >= 0; --k) {
    double sum = x[k];
    for (int64_t i = a.below(k); i > 0; --i) sum += std::abs(a.diagonal(k)[i]) * x[k + i];
    if (!std::isfinite(sum)) return INFINITY;
    x[k] = x[pivots[k] - 1];
    x[pivots[k] - 1] = sum;
    largest = std::max(largest, sum);
  }
  return largest;
}

// Up to this many diagonals on each side, plain loops beat pbtrf.
constexpr int narrow = 32;

// A = L Lᴴ, for the lower band by rows, each ending at the diagonal. To LAPACK, that is the upper band of conj(A).
template <class T>
double bandCholesky(Call& call) {
  const int n = call.size(), width = call.integer(0, widest);
  T* a = call.array<T>(width + 1, n);
  if (width > narrow) return compute([&] { return lapack(FOR_T(pbtrf), 'U', n, width, a, width + 1); });
  const auto rowOf = [=](int64_t i) { return a + (i + 1) * width; };
  for (int64_t i = 0; i < n; ++i) {
    T* row = rowOf(i);
    const int64_t first = std::max<int64_t>(i - width, 0);
    double pivot = std::real(row[i]);
    for (int64_t j = first; j < i; ++j) {
      T value = row[j];
      for (int64_t k = first; k < j; ++k) value -= row[k] * conjugate(rowOf(j)[k]);
      row[j] = value / std::real(rowOf(j)[j]);
      pivot -= std::norm(row[j]);
    }
    if (!(pivot > 0)) return static_cast<double>(i + 1);
    row[i] = std::sqrt(pivot);
  }
  return 0;
}

// Overwrites `count` columns with A⁻¹ times them, from the factor of bandCholesky.
template <class T>
double bandCholeskySolve(Call& call) {
  const int64_t n = call.size(), width = call.integer(0, widest);
  const T* a = call.array<T>(width + 1, n);
  const int64_t count = call.size();
  T* x = call.array<T>(n, count);
  for (const T* end = x + n * count; x < end; x += n) {
    for (int64_t i = 0; i < n; ++i) {
      const T* row = a + (i + 1) * width;
      T value = x[i];
      for (int64_t j = std::max<int64_t>(i - width, 0); j < i; ++j) value -= row[j] * x[j];
      x[i] = value / std::real(row[i]);
    }
    for (int64_t i = n - 1; i >= 0; --i) {
      const T* row = a + (i + 1) * width;
      const T value = x[i] /= std::real(row[i]);
      for (int64_t j = std::max<int64_t>(i - width, 0); j < i; ++j) x[j] -= conjugate(row[j]) * value;
    }
  }
  return 0;
}

// As bandInverseBound, from the factor of bandCholesky.
template <class T>
double bandCholeskyBound(Call& call) {
  const int64_t n = call.size(), width = call.integer(0, widest);
  const T* a = call.array<T>(width + 1, n);
  const Buffer<double> buffer(n);
  double* x = buffer;
  for (int64_t i = 0; i < n; ++i) {
    const T* row = a + (i + 1) * width;
    double sum = 1;
    for (int64_t j = std::max<int64_t>(i - width, 0); j < i; ++j) sum += std::abs(row[j]) * x[j];
    x[i] = sum * (1 / std::real(row[i]));
  }
  double largest = 0;
  for (int64_t i = n - 1; i >= 0; --i) {
    const T* row = a + (i + 1) * width;
    const double sum = x[i] * (1 / std::real(row[i]));
    if (!std::isfinite(sum)) return INFINITY;
    for (int64_t j = std::max<int64_t>(i - width, 0); j < i; ++j) x[j] += std::abs(row[j]) * sum;
    largest = std::max(largest, sum);
  }
  return largest;
}

// Reduces a Hermitian band, stored as for bandCholesky, to a real tridiagonal matrix with the same eigenvalues.
template <class T>
double hbtrd(Call& call) {
  const int n = call.integer(1, INT32_MAX), width = call.integer(0, n - 1);
  T* a = call.finite<T>(width + int64_t{1}, n);
  double* diagonal = call.array<double>(n);
  double* offDiagonal = call.array<double>(n - 1);
  return compute([&] {
    T unused{};
    return lapack(FOR_T2(sbtrd, hbtrd), 'N', 'U', n, width, a, width + 1, diagonal, offDiagonal, &unused, 1,
                  Buffer<T>(n));
  });
}

const Exports exports{
    REAL_AND_COMPLEX(bandQr),
    REAL_AND_COMPLEX(bandLuSolve),
    REAL_AND_COMPLEX(bandQrSolve),
    REAL_AND_COMPLEX(bandInverseBound),
    REAL_AND_COMPLEX(bandCholesky),
    REAL_AND_COMPLEX(bandCholeskySolve),
    REAL_AND_COMPLEX(bandCholeskyBound),
    REAL_AND_COMPLEX(hbtrd),
};

}  // namespace
}  // namespace householder
