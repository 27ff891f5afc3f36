// The secular equation 1/ρ + Σ zⱼ² / (dⱼ − λ) = 0, which divide and conquer solves for every eigenvalue and singular
// value at every merge. LAPACK sums it an entry at a time on one thread, so the linker sends its calls here, to
// vectorised sums. The iteration is Li's middle way (LAPACK Working Note 89). A root is accepted only when the sum
// vanishes to rounding level, and all else goes back to LAPACK.
#include <cfloat>
#include <cmath>
#include <cstdint>
#include <optional>

#include "../vectorize.h"

namespace householder {
namespace {

constexpr int fewestTerms = 16, mostSteps = 10;

// The root's distance from the nearer of the two poles around it, which keeps every dⱼ − λ accurate.
struct Root {
  int origin;
  double offset;
};

// The poles are the ascending dⱼ, or their squares for singular values.
template <bool Squared>
class SecularEquation {
 public:
  SecularEquation(int n, const double* d, const double* z, double rho) : n_(n), d_(d), z_(z), constant_(1 / rho) {}

  // The root between the poles i and i + 1.
  std::optional<Root> solve(int i) const {
    if (n_ < fewestTerms || i + 1 >= n_) return {};
    const double gap = distance(d_[i + 1], d_[i]);
    const double middle = constant_ + sum(0, n_, {i, gap / 2}).value;
    const int origin = middle > 0 ? i : i + 1;
    const double low = middle > 0 ? 0 : -gap, high = middle > 0 ? gap : 0;
    double lowWeight = z_[i] * z_[i], highWeight = z_[i + 1] * z_[i + 1];
    double rest = middle - (highWeight - lowWeight) / (gap / 2);
    for (int step = 0; step < mostSteps; ++step) {
      // The root t of rest + lowWeight / (low − t) + highWeight / (high − t), in which low or high is 0.
      const double a = rest * (low + high) + lowWeight + highWeight, b = lowWeight * high + highWeight * low;
      const double skew = rest * gap + highWeight - lowWeight;
      const double radical = std::sqrt(skew * skew + 4 * lowWeight * highWeight);
      const double t = a > 0 ? 2 * b / (a + radical) : (a - radical) / (2 * rest);
      if (!(low < t && t < high)) return {};
      const Sum left = sum(0, i + 1, {origin, t}), right = sum(i + 1, n_, {origin, t});
      const double value = constant_ + left.value + right.value;
      const double noise = 2 * (constant_ - left.value + right.value) + std::abs(t) * (left.slope + right.slope) / 2;
      if (std::abs(value) <= DBL_EPSILON * noise && std::isfinite(noise)) return Root{origin, t};
      lowWeight = (low - t) * (low - t) * left.slope;
      highWeight = (high - t) * (high - t) * right.slope;
      rest = value - (low - t) * left.slope - (high - t) * right.slope;
    }
    return {};
  }

 private:
  struct Sum {
    double value, slope;
  };

  [[gnu::always_inline]] static double distance(double to, double from) {
    return Squared ? (to - from) * (to + from) : to - from;
  }

  VECTORIZED Sum sum(int64_t first, int64_t end, Root at) const {
    const double *d = d_, *z = z_, origin = d[at.origin];
    double value = 0, slope = 0;
#pragma omp simd reduction(+ : value, slope)
    for (int64_t j = first; j < end; ++j) {
      const double ratio = z[j] / (distance(d[j], origin) - at.offset);
      value += z[j] * ratio;
      slope += ratio * ratio;
    }
    return {value, slope};
  }

  const int n_;
  const double *d_, *z_;
  const double constant_;
};

// Writes dⱼ + sign · (origin + offset), without first rounding the sum in brackets.
VECTORIZED void combine(int n, const double* d, double sign, double origin, double offset, double* out) {
  for (int j = 0; j < n; ++j) out[j] = (d[j] + sign * origin) + sign * offset;
}

}  // namespace
}  // namespace householder

extern "C" {

void __real_dlaed4_(const int*, const int*, const double*, const double*, double*, const double*, double*, int*);
void __real_dlasd4_(const int*, const int*, const double*, const double*, double*, const double*, double*, double*,
                    int*);

// The eigenvalue λ of the given number, from 1, and each dⱼ − λ.
void __wrap_dlaed4_(const int* n, const int* number, const double* d, const double* z, double* differences,
                    const double* rho, double* lambda, int* info) {
  const auto root = householder::SecularEquation<false>(*n, d, z, *rho).solve(*number - 1);
  if (!root) return __real_dlaed4_(n, number, d, z, differences, rho, lambda, info);
  householder::combine(*n, d, -1, d[root->origin], root->offset, differences);
  *lambda = d[root->origin] + root->offset;
  *info = 0;
}

// The singular value σ of the given number, and each dⱼ − σ and dⱼ + σ.
void __wrap_dlasd4_(const int* n, const int* number, const double* d, const double* z, double* differences,
                    const double* rho, double* sigma, double* sums, int* info) {
  const auto root = householder::SecularEquation<true>(*n, d, z, *rho).solve(*number - 1);
  if (!root) return __real_dlasd4_(n, number, d, z, differences, rho, sigma, sums, info);
  const double origin = d[root->origin];
  const double offset = root->offset / (origin + std::sqrt(origin * origin + root->offset));
  householder::combine(*n, d, -1, origin, offset, differences);
  householder::combine(*n, d, 1, origin, offset, sums);
  *sigma = origin + offset;
  *info = 0;
}
}
