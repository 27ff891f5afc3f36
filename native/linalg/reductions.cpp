// The reductions that precede an eigenvalue iteration, and the generalised SVD.
#include "lapack.h"

namespace householder {
namespace {

// Balances A in place. `record` gets LAPACK's permutations and scales, and `range` its ILO and IHI.
template <class T>
double gebal(Call& call) {
  const char job = call.letter("NPSB");
  const int n = call.integer(1, INT32_MAX);
  T* a = call.finite<T>(n, n);
  double* record = call.array<double>(n);
  int* range = call.array<int>(2);
  return compute([&] { return lapack(FOR_T(gebal), job, n, a, n, range, range + 1, record); });
}

// A = Q H Qᴴ, with H in place of A.
template <class T>
double hessenberg(Call& call) {
  const int n = call.integer(1, INT32_MAX);
  T *a = call.array<T>(n, n), *q = call.array<T>(n, n);
  return compute([&] {
    const Buffer<T> tau(n);
    withWorkspace<T>([&](T* work, int length) { return lapack(FOR_T(gehrd), n, 1, n, a, n, tau, work, length); });
    std::copy_n(a, int64_t{n} * n, q);
    for (int64_t j = 0; j + 2 < n; ++j) std::fill(a + j * n + j + 2, a + (j + 1) * n, T{});
    return withWorkspace<T>(
        [&](T* work, int length) { return lapack(FOR_T2(orghr, unghr), n, 1, n, q, n, tau, work, length); });
  });
}

// A = Q T Qᴴ with T real and tridiagonal, from the upper triangle of A, and with Q in its place.
template <class T>
double tridiagonalize(Call& call) {
  const int n = call.integer(1, INT32_MAX);
  T* a = call.array<T>(n, n);
  double *diagonal = call.array<double>(n), *offDiagonal = call.array<double>(n - 1);
  return compute([&] {
    const Buffer<T> tau(n);
    withWorkspace<T>([&](T* work, int length) {
      return lapack(FOR_T2(sytrd, hetrd), 'U', n, a, n, diagonal, offDiagonal, tau, work, length);
    });
    return withWorkspace<T>(
        [&](T* work, int length) { return lapack(FOR_T2(orgtr, ungtr), 'U', n, a, n, tau, work, length); });
  });
}

// The generalised SVD of the m × n matrix A and the p × n matrix B. `sizes` gets LAPACK's K and L. Returns 0 on
// convergence.
template <class T>
double ggsvd(Call& call) {
  const int m = call.integer(1, INT32_MAX), n = call.integer(1, INT32_MAX), p = call.integer(1, INT32_MAX);
  T *a = call.finite<T>(m, n), *b = call.finite<T>(p, n);
  double *alpha = call.array<double>(n), *beta = call.array<double>(n);
  T *u = call.array<T>(m, m), *v = call.array<T>(p, p), *q = call.array<T>(n, n);
  int* sizes = call.array<int>(2);
  return compute([&] {
    const Buffer<int> integers(n);
    return withWorkspace<T>([&](T* work, int length) {
      if constexpr (isComplex<T>)
        return lapack(LAPACKE_zggsvd3_work, 'U', 'V', 'Q', m, n, p, sizes, sizes + 1, a, m, b, p, alpha, beta, u, m, v,
                      p, q, n, work, length, Buffer<double>(n, 2), integers);
      else
        return lapack(LAPACKE_dggsvd3_work, 'U', 'V', 'Q', m, n, p, sizes, sizes + 1, a, m, b, p, alpha, beta, u, m, v,
                      p, q, n, work, length, integers);
    });
  });
}

const Exports exports{REAL_AND_COMPLEX(gebal), REAL_AND_COMPLEX(hessenberg), REAL_AND_COMPLEX(tridiagonalize),
                      REAL_AND_COMPLEX(ggsvd)};

}  // namespace
}  // namespace householder
