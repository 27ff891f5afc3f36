// Transforms between n real numbers and the n / 2 + 1 complex ones that determine their spectrum.
#include "plan.h"
#include "table.h"

namespace householder::fft {
namespace {

// The data are read as half as many complex numbers, whose transform is then untangled.
class EvenReal final : public Plan {
 public:
  EvenReal(const Kernels& kernels, int n)
      : kernels_(kernels), n_(n), half_(planComplex(kernels, n / 2)), roots_(2 * (n / 4 + 1)) {
    const UnitRoots roots(4 * n_);
    for (int64_t k = 0; k <= n / 4; ++k) roots.get(n + 4 * k, roots_ + 2 * k);
  }

  void run(const double* in, double* out, int rows, Mode mode) override {
    if (mode.backward) return backward(in, out, rows, mode);
    half_->runRows(in, out, n_ + 2, rows, {});
    for (int row = 0; row < rows; ++row, out += n_ + 2) {
      const double even = out[0], odd = out[1];
      kernels_.fold(out, out, n_ / 2, roots_, false, mode.scale / 2);
      out[0] = (even + odd) * mode.scale;
      out[n_] = (even - odd) * mode.scale;
      out[1] = out[n_ + 1] = 0;
    }
  }

 private:
  void backward(const double* in, double* out, int rows, Mode mode) {
    double* packed = packed_.reserve(n_ * rows);
    for (int row = 0; row < rows; ++row, in += n_ + 2, packed += n_) {
      kernels_.fold(in, packed, n_ / 2, roots_, true, 1);
      packed[0] = in[0] + in[n_];
      packed[1] = in[0] - in[n_];
    }
    half_->run(packed_, out, rows, mode);
  }

  const Kernels& kernels_;
  const ptrdiff_t n_;
  const std::unique_ptr<ComplexPlan> half_;
  Table roots_, packed_;
};

// The backward transform is a forward one between two applications of Hartley's map, z to Re z - Im z.
class OddReal final : public Plan {
 public:
  OddReal(const Kernels& kernels, int n) : n_(n), forward_(planComplex(kernels, n, true)) {}

  void run(const double* in, double* out, int rows, Mode mode) override {
    for (ptrdiff_t row = 0; row < rows; ++row) {
      if (mode.backward) {
        double* line = out + row * n_;
        hartley(in + row * (n_ + 1), line);
        forward_->runOddReal(line, spectrum_.reserve(n_ + 1), mode.scale);
        hartley(spectrum_, line);
      } else {
        forward_->runOddReal(in + row * n_, out + row * (n_ + 1), mode.scale);
        out[row * (n_ + 1) + 1] = 0;
      }
    }
  }

 private:
  void hartley(const double* spectrum, double* out) const {
    out[0] = spectrum[0];
    for (ptrdiff_t k = 1; 2 * k < n_; ++k) {
      out[k] = spectrum[2 * k] - spectrum[2 * k + 1];
      out[n_ - k] = spectrum[2 * k] + spectrum[2 * k + 1];
    }
  }

  const ptrdiff_t n_;
  const std::unique_ptr<ComplexPlan> forward_;
  Table spectrum_;
};

}  // namespace

std::unique_ptr<Plan> planReal(const Kernels& kernels, int n) {
  if (n % 2 == 0) return std::make_unique<EvenReal>(kernels, n);
  return std::make_unique<OddReal>(kernels, n);
}

}  // namespace householder::fft
