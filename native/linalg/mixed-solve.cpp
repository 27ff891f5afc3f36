// Real systems by LU in single precision, which is twice as fast, refined in double precision until every equation
// holds to the rounding error of its own terms (Buttari et al., IJHPCA 21, 2007).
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
// The residual of an equation whose terms are all smaller than this is lost to underflow.
constexpr double leastTerm = 1e-270;
// The probe is solved to this residual, and its solution may be this much larger than its right-hand side.
constexpr double probeTolerance = 1e-7, largestProbe = 1e8;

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

// Σ |row[j] · x[j]|
VECTORIZED double sumOfTerms(int n, const double* row, const double* x) {
  double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
  for (int j = 0; j < n; ++j) sum += std::abs(row[j] * x[j]);
  return sum;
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
    const Buffer<double> b(n_), x(n_), units(n_);
    std::minstd_rand random;
    for (int i = 0; i < n_; ++i) {
      units[i] = 1 / scales_[i];
      b[i] = (2.0 * random() / random.max() - 1) * units[i];
    }
    return start(b, x) && refine(b, x, units, probeTolerance) && residualIn(units) <= probeTolerance &&
           largest(x) < largestProbe;
  }

  // The residual is measured against |A| |x| + |b|: for the first, rough x while refining, and for the last to decide.
  bool solve(const double* b, double* x) {
    const Buffer<double> terms(n_);
    const auto measureTerms = [&] {
      for (int64_t i = 0; i < n_; ++i) terms[i] = sumOfTerms(n_, a_ + i * n_, x) + std::abs(b[i]) + DBL_TRUE_MIN;
      return allFinite(terms, n_);
    };
    return start(b, x) && isClearOfUnderflow(b, x) && measureTerms() && refine(b, x, terms, DBL_EPSILON) &&
           measureTerms() && residualIn(terms) <= std::sqrt(n_) * DBL_EPSILON;
  }

 private:
  double largest(const double* x) const { return std::abs(x[cblas_idamax(n_, x, 1)]); }

  bool isClearOfUnderflow(const double* b, const double* x) const {
    return largest(b) == 0 || largest(x) / largest(scales_) > leastTerm;
  }

  double residualIn(const double* units) const {
    double size = 0;
    for (int i = 0; i < n_; ++i) size = std::max(size, std::abs(residual_[i]) / units[i]);
    return size;
  }

  bool start(const double* b, double* x) {
    std::fill_n(x, n_, 0.0);
    std::copy_n(b, n_, +residual_);
    return correct(x);
  }

  // Adds the step that the residual calls for. Fails if that is not finite.
  bool correct(double* x) {
    for (int i = 0; i < n_; ++i) residual_[i] *= scales_[i];
    if (!allFinite(residual_, n_)) return false;
    const double size = std::max(largest(residual_), DBL_MIN);
    for (int i = 0; i < n_; ++i) step_[i] = static_cast<float>(residual_[i] / size);
    lapack(LAPACKE_sgetrs_work, 'T', n_, 1, factors_, n_, pivots_, step_, n_);
    for (int i = 0; i < n_; ++i) x[i] += size * step_[i];
    return allFinite(x, n_);
  }

  // Refines until no residual exceeds `goal` in its unit, or until they stop falling quickly.
  bool refine(const double* b, double* x, const double* units, double goal) {
    double previous = INFINITY;
    for (int k = 0; k < mostSteps; ++k) {
      std::copy_n(b, n_, +residual_);
      cblas_dgemv(CblasRowMajor, CblasNoTrans, n_, n_, -1, a_, n_, x, 1, 1, residual_, 1);
      if (!allFinite(residual_, n_)) return false;
      const double size = residualIn(units);
      if (size <= goal || size >= previous / 4) return true;
      previous = size;
      if (!correct(x)) return false;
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
