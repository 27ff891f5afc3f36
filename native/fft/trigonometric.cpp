// Cosine and sine transforms of types I to IV. Each rearranges a line, hands it to another plan, and rearranges the
// result. Types II and III follow Makhoul (IEEE Trans. ASSP 28, 1980). Type I transforms the whole symmetric
// extension, because the half-length method loses accuracy as the length grows.
#include <algorithm>
#include <utility>

#include "plan.h"
#include "table.h"

namespace householder::fft {
namespace {

constexpr double rootTwo = 1.41421356237309504880;

class Reduction : public Plan {
 public:
  void run(const double* in, double* out, int rows, Mode mode) final {
    double *before = before_.reserve(innerIn_ * rows), *after = after_.reserve(innerOut_ * rows);
    const double endWeight = mode.orthogonal ? rootTwo : 1;
    for (ptrdiff_t row = 0; row < rows; ++row) prepare(in + row * n_, before + row * innerIn_, endWeight);
    mode.backward = innerBackward_;
    inner_->run(before, after, rows, mode);
    for (ptrdiff_t row = 0; row < rows; ++row) finish(after + row * innerOut_, out + row * n_, endWeight);
  }

 protected:
  // A line of the inner plan has `innerIn` doubles before its transform and `innerOut` after.
  Reduction(int n, std::unique_ptr<Plan> inner, ptrdiff_t innerIn, ptrdiff_t innerOut, bool innerBackward = false)
      : n_(n), inner_(std::move(inner)), innerIn_(innerIn), innerOut_(innerOut), innerBackward_(innerBackward) {}

  virtual void prepare(const double* x, double* v, double endWeight) const = 0;
  virtual void finish(const double* v, double* y, double endWeight) const = 0;

  const ptrdiff_t n_;

 private:
  const std::unique_ptr<Plan> inner_;
  const ptrdiff_t innerIn_, innerOut_;
  const bool innerBackward_;
  Table before_, after_;
};

// exp(-2 pi i (first + step * k) / period) for k < count.
struct Rotations : Table {
  Rotations(int64_t count, int64_t period, int64_t first = 0, int64_t step = 1) : Table(2 * count) {
    const UnitRoots roots(period);
    for (int64_t k = 0; k < count; ++k) roots.get(first + step * k, *this + 2 * k);
  }
};

struct Cosine1 final : Reduction {
  Cosine1(const Kernels& kernels, int n) : Reduction(n, planReal(kernels, 2 * n - 2), 2 * n - 2, 2 * n) {}

  void prepare(const double* x, double* v, double endWeight) const override {
    std::copy_n(x, n_, v);
    std::reverse_copy(x + 1, x + n_ - 1, v + n_);
    v[0] *= endWeight;
    v[n_ - 1] *= endWeight;
  }

  void finish(const double* v, double* y, double endWeight) const override {
    for (ptrdiff_t k = 0; k < n_; ++k) y[k] = v[2 * k];
    y[0] /= endWeight;
    y[n_ - 1] /= endWeight;
  }
};

struct Sine1 final : Reduction {
  Sine1(const Kernels& kernels, int n) : Reduction(n, planReal(kernels, 2 * n + 2), 2 * n + 2, 2 * n + 4) {}

  void prepare(const double* x, double* v, double) const override {
    v[0] = v[n_ + 1] = 0;
    for (ptrdiff_t j = 0; j < n_; ++j) v[j + 1] = -x[j], v[2 * n_ + 1 - j] = x[j];
  }

  void finish(const double* v, double* y, double) const override {
    for (ptrdiff_t k = 0; k < n_; ++k) y[k] = v[2 * k + 3];
  }
};

struct Cosine2 final : Reduction {
  Cosine2(const Kernels& kernels, int n)
      : Reduction(n, planReal(kernels, n), n, n / 2 * 2 + 2), rotations(n / 2 + 1, 4 * int64_t{n}) {}

  void prepare(const double* x, double* v, double) const override {
    const ptrdiff_t n = n_, half = n / 2;
#pragma omp simd
    for (ptrdiff_t j = 0; j < half; ++j) v[j] = x[2 * j], v[n - 1 - j] = x[2 * j + 1];
    if (n % 2 == 1) v[half] = x[n - 1];
  }

  void finish(const double* v, double* y, double endWeight) const override {
    const double* w = rotations;
    y[0] = 2 * v[0] / endWeight;
    const ptrdiff_t n = n_, half = n / 2;
#pragma omp simd
    for (ptrdiff_t k = 1; k < n - half; ++k) {
      const double re = v[2 * k], im = v[2 * k + 1], cos = w[2 * k], sin = w[2 * k + 1];
      y[n - k] = -2 * (re * sin + im * cos);
      y[k] = 2 * (re * cos - im * sin);
    }
    if (n % 2 == 0) y[half] = 2 * (v[n] * w[n] - v[n + 1] * w[n + 1]);
  }

  const Rotations rotations;
};

struct Cosine3 final : Reduction {
  Cosine3(const Kernels& kernels, int n)
      : Reduction(n, planReal(kernels, n), n / 2 * 2 + 2, n, true), rotations(n / 2 + 1, 4 * int64_t{n}) {}

  void prepare(const double* x, double* v, double endWeight) const override {
    const double* w = rotations;
    v[0] = x[0] * endWeight;
    v[1] = 0;
    const ptrdiff_t n = n_, half = n / 2;
#pragma omp simd
    for (ptrdiff_t k = 1; k <= half; ++k) {
      const double low = x[k], high = x[n - k], cos = w[2 * k], sin = w[2 * k + 1];
      v[2 * k] = low * cos - high * sin;
      v[2 * k + 1] = -(low * sin + high * cos);
    }
  }

  void finish(const double* v, double* y, double) const override {
    const ptrdiff_t n = n_, half = n / 2;
#pragma omp simd
    for (ptrdiff_t j = 0; j < half; ++j) y[2 * j] = v[j], y[2 * j + 1] = v[n - 1 - j];
    if (n % 2 == 1) y[n - 1] = v[half];
  }

  const Rotations rotations;
};

// Even and reversed odd samples form a complex line of half the length.
struct EvenCosine4 final : Reduction {
  EvenCosine4(const Kernels& kernels, int n)
      : Reduction(n, planComplex(kernels, n / 2), n, n), rotations(n / 2, 16 * int64_t{n}, 1, 8) {}

  void prepare(const double* x, double* v, double) const override {
    const double* w = rotations;
    for (ptrdiff_t j = 0; j < n_; j += 2) {
      v[j] = x[j] * w[j] - x[n_ - 1 - j] * w[j + 1];
      v[j + 1] = x[j] * w[j + 1] + x[n_ - 1 - j] * w[j];
    }
  }

  void finish(const double* v, double* y, double) const override {
    const double* w = rotations;
    for (ptrdiff_t k = 0; k < n_; k += 2) {
      y[k] = 2 * (v[k] * w[k] - v[k + 1] * w[k + 1]);
      y[n_ - 1 - k] = -2 * (v[k] * w[k + 1] + v[k + 1] * w[k]);
    }
  }

  const Rotations rotations;
};

// The odd outputs of type II on the line followed by its negated mirror image.
struct OddCosine4 final : Reduction {
  OddCosine4(const Kernels& kernels, int n) : Reduction(n, planCosine(kernels, 2, 2 * n), 2 * n, 2 * n) {}

  void prepare(const double* x, double* v, double) const override {
    for (ptrdiff_t j = 0; j < n_; ++j) v[j] = x[j], v[2 * n_ - 1 - j] = -x[j];
  }

  void finish(const double* v, double* y, double) const override {
    for (ptrdiff_t k = 0; k < n_; ++k) y[k] = v[2 * k + 1] / 2;
  }
};

// A sine transform of type II to IV is the cosine transform with one side reversed and alternate signs on the other.
struct Sine final : Reduction {
  Sine(const Kernels& kernels, int type, int n) : Reduction(n, planCosine(kernels, type, n), n, n), type(type) {}

  void prepare(const double* x, double* v, double) const override { rearrange(x, v, type != 2); }
  void finish(const double* v, double* y, double) const override { rearrange(v, y, type == 2); }

  void rearrange(const double* from, double* to, bool reverses) const {
    if (reverses) {
      std::reverse_copy(from, from + n_, to);
    } else {
      for (ptrdiff_t j = 0; j < n_; ++j) to[j] = j % 2 == 0 ? from[j] : -from[j];
    }
  }

  const int type;
};

}  // namespace

std::unique_ptr<Plan> planCosine(const Kernels& kernels, int type, int n) {
  if (type == 1) return std::make_unique<Cosine1>(kernels, n);
  if (type == 2) return std::make_unique<Cosine2>(kernels, n);
  if (type == 3) return std::make_unique<Cosine3>(kernels, n);
  if (n % 2 == 0) return std::make_unique<EvenCosine4>(kernels, n);
  return std::make_unique<OddCosine4>(kernels, n);
}

std::unique_ptr<Plan> planSine(const Kernels& kernels, int type, int n) {
  if (type == 1) return std::make_unique<Sine1>(kernels, n);
  return std::make_unique<Sine>(kernels, type, n);
}

}  // namespace householder::fft
