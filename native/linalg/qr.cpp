// QR factorisations and least squares.
#include "lapack.h"
#include "layout.h"

namespace householder {
namespace {

// Householder QR in the compact WY form, whose panels geqrt factors recursively with level-3 BLAS.
template <class T>
class BlockedQr {
 public:
  // Factors the m × n matrix `a` in place. Neither m nor n may be 0.
  BlockedQr(int m, int n, T* a)
      : m_(m), k_(std::min(m, n)), block_(std::min(k_, k_ < 256 ? 32 : 64)), a_(a), t_(block_, k_) {
    lapack(FOR_T(geqrt), m, n, block_, a, m, t_, block_, Buffer<T>(block_, n));
  }

  // Writes the first `cols` columns of Q into the zeroed, row-major q. Taken last to first, each block reflector
  // I − V T Vᴴ meets only a trailing part of the identity, whose own rows and columns in that block are still
  // untouched.
  void formQ(int cols, T* q) const {
    for (int64_t j = 0; j < cols; ++j) q[j * cols + j] = 1;
    const Buffer<T> v(m_, block_), w(block_, cols);
    const T one = 1, minusOne = -1, zero = 0;
    const auto gemm = pick<T>(cblas_dgemm, cblas_zgemm);
    for (int64_t j = (k_ - 1) / block_ * block_; j >= 0; j -= block_) {
      const int64_t size = std::min<int64_t>(block_, k_ - j), height = m_ - j, width = cols - j;
      forEachTiled(height, size, [&](int64_t i, int64_t c) {
        v[i * size + c] = i > c ? a_[(j + c) * m_ + j + i] : T(i == c);
        if (i < size) w[c * width + i] = conjugate(v[i * size + c]);
      });
      T* corner = q + j * cols + j;
      gemm(CblasRowMajor, operation(adjoint<T>), CblasNoTrans, size, width - size, height - size, byBlas(one),
           v + size * size, size, corner + std::min(size, height - 1) * cols + size, cols, byBlas(zero), w + size,
           width);
      // Read as row-major, the column-major T is transposed.
      pick<T>(cblas_dtrmm, cblas_ztrmm)(CblasRowMajor, CblasLeft, CblasLower, CblasTrans, CblasNonUnit, size, width,
                                        byBlas(one), t_ + j * block_, block_, w, width);
      gemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, height, width, size, byBlas(minusOne), v, size, w, width,
           byBlas(one), corner, cols);
    }
  }

  void applyAdjoint(int count, T* b) const {
    lapack(FOR_T(gemqrt), 'L', adjoint<T>, m_, count, k_, block_, a_, m_, t_, block_, b, m_, Buffer<T>(count, block_));
  }

 private:
  const int m_, k_, block_;
  const T* a_;
  const Buffer<T> t_;
};

template <class T>
void pivotedQr(int m, int n, T* a, int* order, int cols, T* q) {
  const int k = std::min(m, n);
  const Buffer<T> tau(k);
  std::fill_n(order, n, 0);
  withWorkspace<T>([&](T* work, int length) {
    if constexpr (isComplex<T>)
      return lapack(LAPACKE_zgeqp3_work, m, n, a, m, order, tau, work, length, Buffer<double>(n, 2));
    else
      return lapack(LAPACKE_dgeqp3_work, m, n, a, m, order, tau, work, length);
  });
  for (int j = 0; j < n; ++j) --order[j];
  std::copy_n(a, int64_t{m} * k, q);
  withWorkspace<T>(
      [&](T* work, int length) { return lapack(FOR_T2(orgqr, ungqr), m, cols, k, q, m, tau, work, length); });
}

// Factors the row-major A into the row-major Q, of `cols` columns, and R, which must both come zeroed. With `order`,
// the columns are pivoted.
template <class T>
double qr(Call& call) {
  const int m = call.integer(1, INT32_MAX), n = call.integer(1, INT32_MAX), k = std::min(m, n);
  const int cols = call.integer(k, m);
  const T* matrix = call.array<T>(m, n);
  T* q = call.output<T>(m, cols);
  T* r = call.output<T>(cols, n);
  int* order = call.optional<int>(n);
  return compute([&] {
    const Buffer<T> a(m, n);
    transposeInto<T>(m, n, matrix, a);
    if (order) {
      const Buffer<T> columns(m, cols);
      pivotedQr<T>(m, n, a, order, cols, columns);
      transposeInto<T>(cols, m, columns, q);
    } else {
      BlockedQr<T>(m, n, a).formQ(cols, q);
    }
    forEachTiled(k, n, [&](int64_t i, int64_t j) {
      if (i <= j) r[i * n + j] = a[j * m + i];
    });
    return 0;
  });
}

template <class T>
double triangularRcond(int n, const T* r, int stride) {
  using Second = std::conditional_t<isComplex<T>, double, int>;
  double rcond = 0;
  lapack(FOR_T(trcon), '1', 'U', 'N', n, r, stride, &rcond, Buffer<T>(n, 3), Buffer<Second>(n));
  return rcond;
}

// Least squares by QR for the row-major A, with m ≥ n. Returns 1 with the solutions at the top of the columns of B, or
// 0 with B untouched if the reciprocal condition number is not above `least`.
template <class T>
double leastSquaresQr(Call& call) {
  const int m = call.integer(1, INT32_MAX), n = call.integer(1, m), count = call.size();
  const T* matrix = call.array<T>(m, n);
  T* b = call.array<T>(m, count);
  const double least = call.number();
  return compute([&] {
    const Buffer<T> a(m, n);
    transposeInto<T>(m, n, matrix, a);
    const BlockedQr<T> factors(m, n, a);
    if (!(triangularRcond<T>(n, a, m) > least)) return 0;
    factors.applyAdjoint(count, b);
    lapack(FOR_T(trtrs), 'U', 'N', 'N', n, count, a, m, b, m);
    return 1;
  });
}

// Minimum-norm least squares by SVD. B has max(m, n) rows. Returns the rank, or −1 if the SVD did not converge.
template <class T>
double gelsd(Call& call) {
  const int m = call.integer(1, INT32_MAX), n = call.integer(1, INT32_MAX), count = call.integer(1, INT32_MAX);
  const int rows = std::max(m, n);
  T* a = call.finite<T>(m, n);
  T* b = call.finite<T>(rows, count);
  const double rtol = call.number();
  return compute([&] {
    const Buffer<double> s(std::min(m, n));
    int rank = 0;
    const auto run = [&](T* work, int length, [[maybe_unused]] double* reals, int* integers) {
      if constexpr (isComplex<T>)
        return lapack(LAPACKE_zgelsd_work, m, n, count, a, m, b, rows, s, rtol, &rank, work, length, reals, integers);
      else
        return lapack(LAPACKE_dgelsd_work, m, n, count, a, m, b, rows, s, rtol, &rank, work, length, integers);
    };
    double reals = 0;
    int integers = 0;
    const int info = withWorkspace<T>([&](T* work, int length) {
      if (length < 0) return run(work, length, &reals, &integers);
      return run(work, length, Buffer<double>(static_cast<int64_t>(reals)), Buffer<int>(integers));
    });
    return info == 0 ? rank : -1;
  });
}

const Exports exports{REAL_AND_COMPLEX(qr), REAL_AND_COMPLEX(leastSquaresQr), REAL_AND_COMPLEX(gelsd)};

}  // namespace
}  // namespace householder
