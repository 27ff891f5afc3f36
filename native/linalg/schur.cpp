// Work on Schur forms: reordering them, the generalised form, and triangular equations.
#include "eigenvalues.h"

namespace householder {
namespace {

// LAPACK finds the diagonal blocks by the subdiagonal, and would step outside the matrix if two overlapped.
template <class T>
T* schurForm(Call& call, int64_t n) {
  T* t = call.finite<T>(n, n);
  for (int64_t i = 0; i + 2 < n; ++i)
    call.require(t[i * n + i + 1] == T{} || t[(i + 1) * n + i + 2] == T{}, "must be a Schur form");
  return t;
}

// Moves the selected eigenvalues to the top. With `conditions`, it writes there LAPACK's S and SEP. Returns the order
// of the leading block, or −1 if a swap was rejected.
template <class T>
double trsen(Call& call) {
  const int n = call.integer(1, INT32_MAX);
  const int* select = call.indices(n, 0, 1);
  T* t = schurForm<T>(call, n);
  T* q = call.array<T>(n, n);
  double* conditions = call.optional<double>(2);
  const char job = conditions ? 'B' : 'N';
  return compute([&] {
    const int64_t most = conditions ? int64_t{n} * n / 4 + 1 : 1;
    const int length = static_cast<int>(2 * most + n);
    const Buffer<T> work(length), values(n);
    double unused[2];
    double* out = conditions ? conditions : unused;
    int size = 0, info = 0;
    if constexpr (isComplex<T>)
      info = lapack(LAPACKE_ztrsen_work, job, 'V', select, n, t, n, q, n, values, &size, out, out + 1, work, length);
    else
      info = lapack(LAPACKE_dtrsen_work, job, 'V', select, n, t, n, q, n, values, Buffer<T>(n), &size, out, out + 1,
                    work, length, Buffer<int>(most), static_cast<int>(most));
    return info == 0 ? size : -1;
  });
}

// Moves the block at row `from` to row `to`, both counted from 1. Returns where it arrived, or −1 if a swap was
// rejected.
template <class T>
double trexc(Call& call) {
  const int n = call.integer(1, INT32_MAX);
  int from = call.integer(1, n), to = call.integer(1, n);
  T* t = schurForm<T>(call, n);
  T* q = call.array<T>(n, n);
  return compute([&] {
    int info = 0;
    if constexpr (isComplex<T>)
      info = lapack(LAPACKE_ztrexc_work, 'V', n, t, n, q, n, from, to);
    else
      info = lapack(LAPACKE_dtrexc_work, 'V', n, t, n, q, n, &from, &to, Buffer<T>(n));
    return info == 0 ? to : -1;
  });
}

// Overwrites A and B with their generalised Schur form. Returns 0 on convergence.
template <class T>
double gges(Call& call) {
  const int n = call.size(), ld = leading(n);
  T *a = call.finite<T>(n, n), *b = call.finite<T>(n, n), *q = call.array<T>(n, n), *z = call.array<T>(n, n);
  Complex* alpha = call.array<Complex>(n);
  T* beta = call.array<T>(n);
  return compute([&] {
    int sorted = 0;
    if constexpr (isComplex<T>) {
      return withWorkspace<T>([&](T* work, int length) {
        return lapack(LAPACKE_zgges_work, 'V', 'V', 'N', nullptr, n, a, ld, b, ld, &sorted, alpha, beta, q, ld, z, ld,
                      work, length, Buffer<double>(n, 8), nullptr);
      });
    } else {
      return withSplitValues(n, alpha, [&](double* re, double* im) {
        return withWorkspace<T>([&](T* work, int length) {
          return lapack(LAPACKE_dgges_work, 'V', 'V', 'N', nullptr, n, a, ld, b, ld, &sorted, re, im, beta, q, ld, z,
                        ld, work, length, nullptr);
        });
      });
    }
  });
}

// As trsen, for a generalised Schur form.
template <class T>
double tgsen(Call& call) {
  const int n = call.integer(1, INT32_MAX);
  const int* select = call.indices(n, 0, 1);
  T *s = schurForm<T>(call, n), *t = call.finite<T>(n, n), *q = call.array<T>(n, n), *z = call.array<T>(n, n);
  Complex* alpha = call.array<Complex>(n);
  T* beta = call.array<T>(n);
  return compute([&] {
    const int length = 4 * n + 16;
    const Buffer<T> work(length);
    double unused[2];
    int size = 0, integer = 0, info = 0;
    if constexpr (isComplex<T>) {
      info = lapack(LAPACKE_ztgsen_work, 0, 1, 1, select, n, s, n, t, n, alpha, beta, q, n, z, n, &size, unused, unused,
                    unused, work, length, &integer, 1);
    } else {
      info = withSplitValues(n, alpha, [&](double* re, double* im) {
        return lapack(LAPACKE_dtgsen_work, 0, 1, 1, select, n, s, n, t, n, re, im, beta, q, n, z, n, &size, unused,
                      unused, unused, work, length, &integer, 1);
      });
    }
    return info == 0 ? size : -1;
  });
}

// Overwrites C with the X of A X + X op(B) = scale · C, for Schur forms A and B. Returns the scale, which is below 1
// only to avoid overflow, or 0 if A and −B have eigenvalues that are equal to working precision.
template <class T>
double trsyl(Call& call) {
  const char op = call.flag() ? adjoint<T> : 'N';
  const int m = call.size(), n = call.size();
  const T *a = schurForm<T>(call, m), *b = schurForm<T>(call, n);
  T* c = call.array<T>(m, n);
  double scale = 1;
  const int info = compute(
      [&] { return lapack(FOR_T(trsyl), 'N', op, 1, m, n, a, leading(m), b, leading(n), c, leading(m), &scale); });
  return info == 0 ? scale : 0;
}

// Overwrites C with the X of X − T X Tᴴ = C, for triangular T, a column at a time from the last.
double stein(Call& call) {
  const int n = call.size();
  const Complex* t = call.array<Complex>(n, n);
  Complex* x = call.array<Complex>(n, n);
  return compute([&] {
    const Complex one = 1;
    const Buffer<Complex> row(n), known(n);
    for (int64_t j = n - 1; j >= 0; --j) {
      // (I − conj(tⱼⱼ) T) xⱼ = cⱼ + T Σ conj(tⱼₖ) xₖ over k > j
      Complex* column = x + j * n;
      for (int64_t k = j + 1; k < n; ++k) row[k] = std::conj(t[k * n + j]);
      std::fill_n(+known, n, 0.0);
      cblas_zgemv(CblasColMajor, CblasNoTrans, n, static_cast<int>(n - 1 - j), &one, column + n, n, row + j + 1, 1,
                  &one, known, 1);
      const Complex shift = std::conj(t[j * n + j]);
      for (int64_t i = n - 1; i >= 0; --i) {
        const Complex diagonal = t[i * n + i];
        column[i] = (column[i] + diagonal * known[i]) / (1.0 - shift * diagonal);
        const Complex weight = known[i] + shift * column[i];
        cblas_zaxpy(static_cast<int>(i), &weight, t + i * n, 1, column, 1);
      }
    }
    return 0;
  });
}

// Overwrites the triangular T with its principal square root, by Björck and Hammarling's recurrence. Where there is
// none, the result is not finite.
double squareRoot(Call& call) {
  const int64_t n = call.size();
  Complex* t = call.array<Complex>(n, n);
  return compute([&] {
    for (int64_t j = 0; j < n; ++j) {
      Complex* column = t + j * n;
      // Adding 0 puts a negative real number on the upper side of the branch cut.
      column[j] = std::sqrt(Complex(column[j].real(), column[j].imag() + 0.0));
      for (int64_t i = j - 1; i >= 0; --i) {
        if (column[i] == 0.0) continue;
        column[i] /= t[i * n + i] + column[j];
        const Complex weight = -column[i];
        cblas_zaxpy(static_cast<int>(i), &weight, t + i * n, 1, column, 1);
      }
    }
    return 0;
  });
}

const Exports exports{REAL_AND_COMPLEX(trsen), REAL_AND_COMPLEX(trexc), REAL_AND_COMPLEX(gges), REAL_AND_COMPLEX(tgsen),
                      REAL_AND_COMPLEX(trsyl)};
const Exports triangular("triangular", {{"stein", stein}, {"squareRoot", squareRoot}});

}  // namespace
}  // namespace householder
