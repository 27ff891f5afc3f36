// Large real systems by LU in single precision, which is twice as fast, refined in double precision until the
// solution is as backward stable as a double LU would make it (Buttari et al., IJHPCA 21, 2007).
#include <cfloat>
#include <cmath>
#include <random>

#include "../vectorize.h"
#include "lapack.h"

namespace householder {
namespace {

constexpr int mostSteps = 12;
// Rows are scaled here; columns that differ by more than this ratio are left to the general path.
constexpr double widestColumnRatio = 1e3;
constexpr double leastScale = 1e-200, greatestScale = 1e200;
// The probe's solution may be this much larger than its right-hand side.
constexpr double largestProbe = 1e8;

// Rounds one row, scaled to a sum of magnitudes near 1, and returns the scale, or 0 if there is no safe one.
VECTORIZED double roundRow(int n, const double* row, float* rounded, float* columnMaxima) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int j = 0; j < n; ++j) sum += std::abs(row[j]);
  if (!(sum > leastScale && sum < greatestScale)) return 0;
  const double scale = 1 / sum;
  for (int j = 0; j < n; ++j) {
    const double entry = row[j] * scale;
    // Entries far below the rounding error of their row are dropped, since subnormal numbers are slow.
    rounded[j] = std::abs(entry) > 1e-15 ? static_cast<float>(entry) : 0.0f;
    columnMaxima[j] = std::max(columnMaxima[j], std::abs(rounded[j]));
  }
  return scale;
}

class MixedSolver {
 public:
  MixedSolver(int n, const double* a) : n_(n), a_(a), factors_(n, n), pivots_(n), scales_(n), residual_(n), step_(n) {}

  // The row-major A is factored as the column-major Aᵀ.
  bool factor() {
    float* columnMaxima = step_;
    std::fill_n(columnMaxima, n_, 0.0f);
    for (int64_t i = 0; i < n_; ++i) {
      scales_[i] = roundRow(n_, a_ + i * n_, factors_ + i * n_, columnMaxima);
      if (scales_[i] == 0) return false;
    }
    const auto [least, greatest] = std::minmax_element(columnMaxima, columnMaxima + n_);
    return *least * widestColumnRatio > *greatest && lapack(LAPACKE_sgetrf_work, n_, n_, factors_, n_, pivots_) == 0;
  }

  // A singular matrix can still give a small residual for a consistent b, but not for a random one.
  bool isRegular() {
    const Buffer<double> b(n_), x(n_);
    std::minstd_rand random;
    for (int i = 0; i < n_; ++i) b[i] = (2.0 * random() / random.max() - 1) / scales_[i];
    return refine(b, x, 1e-7, 0) && largest(x) < largestProbe;
  }

  bool solve(const double* b, double* x) { return refine(b, x, 0, DBL_EPSILON); }

 private:
  double largest(const double* x) const { return std::abs(x[cblas_idamax(n_, x, 1)]); }

  // Refines until the scaled residual is below `absolute` + `relative` · ‖x‖, as long as it falls quickly.
  bool refine(const double* b, double* x, double absolute, double relative) {
    std::fill_n(x, n_, 0.0);
    double previous = INFINITY;
    for (int k = 0; k <= mostSteps; ++k) {
      std::copy_n(b, n_, +residual_);
      if (k > 0) cblas_dgemv(CblasRowMajor, CblasNoTrans, n_, n_, -1, a_, n_, x, 1, 1, residual_, 1);
      for (int i = 0; i < n_; ++i) residual_[i] *= scales_[i];
      if (!allFinite(residual_, n_)) return false;
      const double size = largest(residual_);
      if (size <= absolute + relative * largest(x)) return true;
      // A residual that has stalled is as small as rounding lets it be, or else the refinement has failed.
      if (!(size < previous / 4)) return size <= std::sqrt(n_) * relative * largest(x);
      previous = size;
      for (int i = 0; i < n_; ++i) step_[i] = static_cast<float>(residual_[i] / size);
      lapack(LAPACKE_sgetrs_work, 'T', n_, 1, factors_, n_, pivots_, step_, n_);
      for (int i = 0; i < n_; ++i) x[i] += size * step_[i];
    }
    return false;
  }

  const int n_;
  const double* a_;
  const Buffer<float> factors_;
  const Buffer<int> pivots_;
  const Buffer<double> scales_, residual_;
  const Buffer<float> step_;
};

// Returns 1 with the solution in x, or 0 if the system needs double precision or is not finite.
double solve(Call& call) {
  const int n = call.integer(1, INT32_MAX);
  const double* a = call.array<double>(n, n);
  const double* b = call.array<double>(n);
  double* x = call.array<double>(n);
  const auto work = [&] {
    MixedSolver solver(n, a);
    return solver.factor() && solver.isRegular() && solver.solve(b, x);
  };
  return compute(work, stackToFactor(n));
}

const Exports exports("mixed", {{"solve", solve}});

}  // namespace
}  // namespace householder
