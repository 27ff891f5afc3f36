// Matrix products and triangular solves.
#include "lapack.h"

namespace householder {
namespace {

// C = alpha · op(A) · op(B) + beta · C, where C is m × n. Unlike the other routines, this one is row-major.
template <class T>
double gemm(Call& call) {
  const char opA = call.letter("NTC"), opB = call.letter("NTC");
  const int m = call.size(), n = call.size(), k = call.size();
  const T alpha = call.scalar<T>();
  const T* a = call.array<T>(m, k);
  const T* b = call.array<T>(k, n);
  const T beta = call.scalar<T>();
  T* c = call.output<T>(m, n);
  const int lda = leading(opA == 'N' ? k : m), ldb = leading(opB == 'N' ? n : k);
  if (m == 0 || n == 0) return 0;
  // C may come unfilled, so an empty product is not left to the library.
  if (beta == T{} && (k == 0 || alpha == T{})) {
    std::fill_n(c, int64_t{m} * n, T{});
    return 0;
  }
  return compute([&] {
    if (n == 1 && k > 0 && opB != 'C') {
      // Unlike gemm, OpenBLAS's gemv may multiply what C held by a zero beta, and so keep a NaN.
      if (beta == T{}) std::fill_n(c, m, T{});
      pick<T>(cblas_dgemv, cblas_zgemv)(CblasRowMajor, operation(opA), opA == 'N' ? m : k, lda, byBlas(alpha), a, lda,
                                        b, 1, byBlas(beta), c, 1);
    } else {
      pick<T>(cblas_dgemm, cblas_zgemm)(CblasRowMajor, operation(opA), operation(opB), m, n, k, byBlas(alpha), a, lda,
                                        b, ldb, byBlas(beta), c, n);
    }
    return 0;
  });
}

// Overwrites the n × count matrix B with op(A)⁻¹ B, for triangular A.
template <class T>
double trsm(Call& call) {
  const CBLAS_UPLO triangle = call.letter("LU") == 'L' ? CblasLower : CblasUpper;
  const CBLAS_TRANSPOSE op = operation(call.letter("NTC"));
  const CBLAS_DIAG diagonal = call.flag() ? CblasUnit : CblasNonUnit;
  const int n = call.size(), count = call.size();
  const T* a = call.array<T>(n, n);
  T* b = call.array<T>(n, count);
  const T one = 1;
  if (n == 0 || count == 0) return 0;
  return compute([&] {
    if (count == 1)
      pick<T>(cblas_dtrsv, cblas_ztrsv)(CblasColMajor, triangle, op, diagonal, n, a, n, b, 1);
    else
      pick<T>(cblas_dtrsm, cblas_ztrsm)(CblasColMajor, CblasLeft, triangle, op, diagonal, n, count, byBlas(one), a, n,
                                        b, n);
    return 0;
  });
}

const Exports exports{REAL_AND_COMPLEX(gemm), REAL_AND_COMPLEX(trsm)};

}  // namespace
}  // namespace householder
