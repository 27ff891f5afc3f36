// Tall, well-conditioned real least squares by the normal equations, which take half the operations of QR, all at the
// speed of a matrix product. Their error grows as the square of the condition number, but refinement against A itself
// removes it and leaves that of a backward stable method (Björck, Numerical Methods for Least Squares Problems, §2.9).
#include <cfloat>
#include <cmath>

#include "../vectorize.h"
#include "lapack.h"

namespace householder {
namespace {

// With columns of unit length, the condition number of AᵀA may be this large. Each step then gains about eight digits.
constexpr double worstCondition = 1e8;
constexpr int mostSteps = 5;
// Within these sizes of b and of the columns, no product overflows, and none that matters underflows.
constexpr double leastSize = 1e-100, greatestSize = 1e100;
// Rows are summed in groups, so that the rounding errors grow slowly with their number.
constexpr int group = 128;

bool isModerate(double size) { return size > leastSize && size < greatestSize; }

// Adds Aᵀ(b − A x) to `gradient` in one pass over the row-major A.
VECTORIZED void addGradient(int64_t m, int64_t n, const double* a, const double* b, const double* x,
                            double* __restrict gradient) {
  for (int64_t i = 0; i < m; ++i) {
    const double* row = a + i * n;
    double fitted = 0;
#pragma omp simd reduction(+ : fitted) simdlen(16)
    for (int64_t j = 0; j < n; ++j) fitted += row[j] * x[j];
    const double residual = b[i] - fitted;
    for (int64_t j = 0; j < n; ++j) gradient[j] += residual * row[j];
  }
}

class NormalEquations {
 public:
  NormalEquations(int m, int n, const double* a) : m_(m), n_(n), a_(a), r_(n, n), lengths_(n), step_(n), part_(n) {}

  // Finds the R of A = Q R. Fails unless A is well conditioned, and the reciprocal condition of R is above `least`.
  bool factor(double least) {
    cblas_dsyrk(CblasColMajor, CblasUpper, CblasNoTrans, n_, m_, 1, a_, n_, 0, r_, n_);
    for (int64_t j = 0; j < n_; ++j) {
      if (!isModerate(lengths_[j] = std::sqrt(r_[j * n_ + j]))) return false;
      for (int64_t i = 0; i <= j; ++i) r_[j * n_ + i] /= lengths_[i] * lengths_[j];
    }
    const Buffer<double> work(n_, 3);
    const Buffer<int> integers(n_);
    const double norm = LAPACKE_dlansy_work(LAPACK_COL_MAJOR, '1', 'U', n_, r_, n_, work);
    double rcond = 0;
    if (lapack(LAPACKE_dpotrf_work, 'U', n_, r_, n_) != 0) return false;
    lapack(LAPACKE_dpocon_work, 'U', n_, r_, n_, norm, &rcond, work, integers);
    if (!(rcond * worstCondition > 1)) return false;
    for (int64_t j = 0; j < n_; ++j) cblas_dscal(j + 1, lengths_[j], r_ + j * n_, 1);
    lapack(LAPACKE_dtrcon_work, '1', 'U', 'N', n_, r_, n_, &rcond, work, integers);
    return rcond > least;
  }

  bool solve(const double* b, double* x) {
    const double length = std::sqrt(cblas_ddot(m_, b, 1, b, 1));
    if (!isModerate(length)) return false;
    std::fill_n(x, n_, 0.0);
    double previous = correct(b, x);
    for (int k = 0; k < mostSteps; ++k) {
      const double size = correct(b, x);
      // At this rate, the next step would be lost in rounding.
      if (size * (size / previous) <= DBL_EPSILON * sizeOf(x)) return true;
      // A step that does not shrink must be small enough to be made of rounding errors.
      if (size >= previous / 4) return size <= worstCondition * DBL_EPSILON * length;
      previous = size;
    }
    return false;
  }

 private:
  double sizeOf(const double* x) const {
    double size = 0;
    for (int j = 0; j < n_; ++j) size = std::max(size, std::abs(x[j]) * lengths_[j]);
    return size;
  }

  // Adds (RᵀR)⁻¹ Aᵀ(b − A x) to x, and returns the size of that step.
  double correct(const double* b, double* x) {
    std::fill_n(+step_, n_, 0.0);
    for (int64_t i = 0; i < m_; i += group) {
      std::fill_n(+part_, n_, 0.0);
      addGradient(std::min<int64_t>(group, m_ - i), n_, a_ + i * n_, b + i, x, part_);
      for (int j = 0; j < n_; ++j) step_[j] += part_[j];
    }
    cblas_dtrsv(CblasColMajor, CblasUpper, CblasTrans, CblasNonUnit, n_, r_, n_, step_, 1);
    cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n_, r_, n_, step_, 1);
    for (int j = 0; j < n_; ++j) x[j] += step_[j];
    return sizeOf(step_);
  }

  const int m_, n_;
  const double* a_;
  const Buffer<double> r_, lengths_, step_, part_;
};

// As leastSquaresQr: returns 1 with the solutions at the top of the columns of B, or 0 with B untouched.
double solve(Call& call) {
  const int m = call.integer(1, INT32_MAX), n = call.integer(1, m), count = call.size();
  const double* a = call.array<double>(m, n);
  double* b = call.array<double>(m, count);
  const double least = call.number();
  const auto work = [&] {
    NormalEquations equations(m, n, a);
    const Buffer<double> x(n, count);
    if (!equations.factor(least)) return 0;
    for (int64_t k = 0; k < count; ++k) {
      if (!equations.solve(b + k * m, x + k * n)) return 0;
    }
    for (int64_t k = 0; k < count; ++k) std::copy_n(x + k * n, n, b + k * m);
    return 1;
  };
  return compute(work, stackToFactor(n));
}

const Exports exports("normalEquations", {{"solve", solve}});

}  // namespace
}  // namespace householder
