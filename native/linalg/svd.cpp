// The singular value decomposition.
#include "lapack.h"
#include "layout.h"

namespace householder {
namespace {

// The column-major problem. `job` is LAPACK's: 'N' for no vectors, 'S' for thin ones, 'A' for all.
template <class T>
struct Svd {
  char job;
  int m, n;
  T* a;
  double* s;
  T *u, *vt;

  int vtRows() const { return job == 'A' ? n : std::min(m, n); }

  int byDivideAndConquer() const {
    const int64_t k = std::min(m, n), longer = std::max(m, n);
    if (job != 'N' && 4 * k * k + 6 * k + longer > INT32_MAX)
      throw Failure::limit("the workspace is too long for 32-bit indices");
    const Buffer<int> integers(k, 8);
    const Buffer<double> reals(isComplex<T> ? k : 0, job == 'N' ? 7 : std::max(5 * k + 7, 2 * longer + 2 * k + 1));
    return withWorkspace<T>([&](T* work, int length) {
      if constexpr (isComplex<T>)
        return lapack(LAPACKE_zgesdd_work, job, m, n, a, m, s, u, m, vt, vtRows(), work, length, reals, integers);
      else
        return lapack(LAPACKE_dgesdd_work, job, m, n, a, m, s, u, m, vt, vtRows(), work, length, integers);
    });
  }

  int byQrIteration() const {
    return withWorkspace<T>([&](T* work, int length) {
      if constexpr (isComplex<T>)
        return lapack(LAPACKE_zgesvd_work, job, job, m, n, a, m, s, u, m, vt, vtRows(), work, length,
                      Buffer<double>(std::min(m, n), 5));
      else
        return lapack(LAPACKE_dgesvd_work, job, job, m, n, a, m, s, u, m, vt, vtRows(), work, length);
    });
  }

  // `fill` writes the matrix, again if divide and conquer fails and the slower, surer method must take over.
  template <class Fill>
  int run(Fill fill) const {
    fill();
    if (byDivideAndConquer() == 0) return 0;
    fill();
    return byQrIteration();
  }
};

// A = U S Vᴴ, all row-major. Returns 0 on convergence.
template <class T>
double svd(Call& call) {
  const char job = call.letter("NSA");
  const int m = call.integer(1, INT32_MAX), n = call.integer(1, INT32_MAX), k = std::min(m, n);
  const int uCols = job == 'A' ? m : job == 'S' ? k : 0, vtRows = job == 'A' ? n : job == 'S' ? k : 0;
  const T* matrix = call.finite<T>(m, n);
  double* s = call.array<double>(k);
  T* u = call.output<T>(m, uCols);
  T* vt = call.output<T>(vtRows, n);
  return compute([&] {
    const Buffer<T> a(m, n);
    // LAPACK is faster on tall matrices. Read as column-major, A is Aᵀ, and the factors of Aᵀ are those of A,
    // exchanged.
    if (m <= n) return Svd<T>{job, n, m, a, s, vt, u}.run([&] { std::copy_n(matrix, int64_t{m} * n, +a); });
    const Buffer<T> columns(m, uCols);
    const int info = Svd<T>{job, m, n, a, s, columns, vt}.run([&] { transposeInto<T>(m, n, matrix, a); });
    if (info == 0) transposeInto<T>(uCols, m, columns, u);
    transposeInPlace(vtRows, vt);
    return info;
  });
}

const Exports exports{REAL_AND_COMPLEX(svd)};

}  // namespace
}  // namespace householder
