// Transforms of any length by Bluestein's identity 2jk = j^2 + k^2 - (k - j)^2, which turns the sum into a convolution
// with the chirp exp(pi i j^2 / n), computed at a length that has small factors.
#include <algorithm>
#include <climits>

#include "../failure.h"
#include "plan.h"
#include "table.h"

namespace householder::fft {
namespace {

// The least 2^a 3^b 5^c from `least` on, with a >= 4 so that both sides of the four-step matrix fill their lanes.
int paddedLength(int64_t least) {
  int64_t best = INT64_MAX;
  for (int64_t fives = 16; fives < best; fives *= 5) {
    for (int64_t threes = fives; threes < best; threes *= 3) {
      int64_t length = threes;
      while (length < least) length *= 2;
      best = std::min(best, length);
    }
  }
  if (best > INT_MAX / 2) throw Failure::limit("the padded transform is too long for 32-bit indices");
  return static_cast<int>(best);
}

class Bluestein final : public ComplexPlan {
 public:
  Bluestein(const Kernels& kernels, int n, int outputs)
      : ComplexPlan(n),
        kernels_(kernels),
        outputs_(outputs),
        padded_(paddedLength(int64_t{n} + outputs - 1)),
        inner_(planComplex(kernels, padded_)),
        chirp_(2 * int64_t{n}),
        filter_(2 * padded_),
        signal_(2 * padded_),
        spectrum_(2 * padded_) {
    const UnitRoots roots(2 * int64_t{n});
    double* signal = signal_;
    std::fill_n(signal, 2 * padded_, 0.0);
    for (int64_t j = 0; j < n; ++j) {
      double* chirp = chirp_ + 2 * j;
      roots.get(j * j, chirp);
      const auto putConjugate = [&](int64_t at) { signal[2 * at] = chirp[0], signal[2 * at + 1] = -chirp[1]; };
      if (j < outputs) putConjugate(j);
      if (j > 0) putConjugate(padded_ - j);
    }
    inner_->run(signal_, filter_, 1, {1.0 / padded_});
  }

  void runRows(const double* in, double* out, ptrdiff_t pitch, int rows, Mode mode) override {
    for (ptrdiff_t row = 0; row < rows; ++row) {
      kernels_.multiply(in + 2 * row * n_, chirp_, signal_, n_, mode.backward, false, 1);
      convolve(out + row * pitch, mode);
    }
  }

  void runOddReal(const double* in, double* out, double scale) override {
    double *signal = signal_, *chirp = chirp_;
    for (ptrdiff_t j = 0; j < n_; ++j)
      signal[2 * j] = in[j] * chirp[2 * j], signal[2 * j + 1] = in[j] * chirp[2 * j + 1];
    convolve(out, {scale});
  }

 private:
  void convolve(double* out, Mode mode) {
    std::fill(signal_ + 2 * n_, signal_ + 2 * padded_, 0.0);
    inner_->run(signal_, spectrum_, 1, {});
    kernels_.multiply(spectrum_, filter_, spectrum_, padded_, false, false, 1);
    inner_->run(spectrum_, signal_, 1, {1, true});
    kernels_.multiply(signal_, chirp_, out, outputs_, false, mode.backward, mode.scale);
  }

  const Kernels& kernels_;
  const int outputs_, padded_;
  const std::unique_ptr<ComplexPlan> inner_;
  Table chirp_, filter_, signal_, spectrum_;
};

}  // namespace

std::unique_ptr<ComplexPlan> planBluestein(const Kernels& kernels, int n, int outputs) {
  return std::make_unique<Bluestein>(kernels, n, outputs);
}

}  // namespace householder::fft
