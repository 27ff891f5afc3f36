// Eigenproblems and Schur forms of general matrices. Each routine returns 0 on convergence.
#include "eigenvalues.h"

namespace householder {
namespace {

char jobFor(const void* vectors) { return vectors ? 'V' : 'N'; }

template <class T>
double geev(Call& call) {
  const int n = call.size(), ld = leading(n);
  T* a = call.finite<T>(n, n);
  Complex* values = call.array<Complex>(n);
  T* left = call.optional<T>(n, n);
  T* right = call.optional<T>(n, n);
  return compute([&] {
    if constexpr (isComplex<T>) {
      return withWorkspace<T>([&](T* work, int length) {
        return lapack(LAPACKE_zgeev_work, jobFor(left), jobFor(right), n, a, ld, values, left, ld, right, ld, work,
                      length, Buffer<double>(n, 2));
      });
    } else {
      return withSplitValues(n, values, [&](double* re, double* im) {
        return withWorkspace<T>([&](T* work, int length) {
          return lapack(LAPACKE_dgeev_work, jobFor(left), jobFor(right), n, a, ld, re, im, left, ld, right, ld, work,
                        length);
        });
      });
    }
  });
}

// The eigenvalues of the pencil (A, B) are alpha / beta.
template <class T>
double ggev(Call& call) {
  const int n = call.size(), ld = leading(n);
  T* a = call.finite<T>(n, n);
  T* b = call.finite<T>(n, n);
  Complex* alpha = call.array<Complex>(n);
  T* beta = call.array<T>(n);
  T* left = call.optional<T>(n, n);
  T* right = call.optional<T>(n, n);
  return compute([&] {
    if constexpr (isComplex<T>) {
      return withWorkspace<T>([&](T* work, int length) {
        return lapack(LAPACKE_zggev_work, jobFor(left), jobFor(right), n, a, ld, b, ld, alpha, beta, left, ld, right,
                      ld, work, length, Buffer<double>(n, 8));
      });
    } else {
      return withSplitValues(n, alpha, [&](double* re, double* im) {
        return withWorkspace<T>([&](T* work, int length) {
          return lapack(LAPACKE_dggev_work, jobFor(left), jobFor(right), n, a, ld, b, ld, re, im, beta, left, ld, right,
                        ld, work, length);
        });
      });
    }
  });
}

// Overwrites A with its Schur form.
template <class T>
double gees(Call& call) {
  const int n = call.size(), ld = leading(n);
  T* a = call.finite<T>(n, n);
  Complex* values = call.array<Complex>(n);
  T* q = call.array<T>(n, n);
  return compute([&] {
    int sorted = 0;
    if constexpr (isComplex<T>) {
      return withWorkspace<T>([&](T* work, int length) {
        return lapack(LAPACKE_zgees_work, 'V', 'N', nullptr, n, a, ld, &sorted, values, q, ld, work, length,
                      Buffer<double>(n), nullptr);
      });
    } else {
      return withSplitValues(n, values, [&](double* re, double* im) {
        return withWorkspace<T>([&](T* work, int length) {
          return lapack(LAPACKE_dgees_work, 'V', 'N', nullptr, n, a, ld, &sorted, re, im, q, ld, work, length, nullptr);
        });
      });
    }
  });
}

const Exports exports{REAL_AND_COMPLEX(geev), REAL_AND_COMPLEX(ggev), REAL_AND_COMPLEX(gees)};

}  // namespace
}  // namespace householder
