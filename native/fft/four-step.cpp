// Complex transforms of lengths with small factors, by the four-step method (Van Loan, Computational Frameworks for the
// Fast Fourier Transform, 3.3). The data are a matrix: transform its columns, twiddle, transpose, and transform the
// columns again. Neighbouring columns fill the lanes of a vector, and each fits in the cache.
#include <algorithm>
#include <cmath>
#include <vector>

#include "plan.h"
#include "table.h"

namespace householder::fft {
namespace {

// Up to this length the data stay in the cache, and the twiddles are tabulated in full rather than in two factors.
constexpr int cachedLength = 1 << 14;

// Beyond it, this many columns are moved together.
constexpr int columnsAtOnce = 16;

// Lines up to this length are transformed whole, side by side, when there are enough of them to fill a vector.
constexpr int longestLine = 1 << 11;

// The radices of n: as many eights as possible, without leaving a two where two fours would do, then the odd primes.
std::vector<int> radicesOf(int n) {
  std::vector<int> radices;
  int twos = 0;
  for (; n % 2 == 0; n /= 2) ++twos;
  for (int p = 3; p <= n / p; p += 2) {
    for (; n % p == 0; n /= p) radices.push_back(p);
  }
  if (n > 1) radices.push_back(n);
  while (twos > 0) {
    const int taken = twos == 4 ? 2 : std::min(twos, 3);
    radices.push_back(1 << taken);
    twos -= taken;
  }
  // The last pass has no twiddles, so the largest radix saves most there.
  std::sort(radices.begin(), radices.end());
  return radices;
}

// Owns what a Schedule points to.
class LinePlan {
 public:
  explicit LinePlan(int n) : position_(n) {
    const std::vector<int> radices = radicesOf(n);
    const UnitRoots roots(n);
    double* next = table_.reserve(4 * int64_t{n} + 2 * maxRadix * static_cast<int64_t>(radices.size()));
    int span = n, turns = 1;
    for (const int radix : radices) {
      span /= radix;
      passes_.push_back({radix, span, next + 2 * radix, next});
      for (int r = 0; r < radix; ++r, next += 2) roots.get(r * (n / radix), next);
      for (int j = 0; j < span; ++j) {
        for (int r = 1; r < radix; ++r, next += 2) roots.get(j * r * turns, next);
      }
      for (int k = 0; k < n; ++k) position_[k] += k / turns % radix * span;
      turns *= radix;
    }
  }

  Schedule schedule() const {
    return {static_cast<int>(position_.size()), static_cast<int>(passes_.size()), passes_.data(), position_.data()};
  }

 private:
  Table table_;
  std::vector<Pass> passes_;
  std::vector<int> position_;
};

// The height of the matrix: near the square root, and if possible such that no lanes are left idle.
int chooseHeight(int n, int lanes) {
  constexpr double imbalanceCost = 0.02;
  const auto waste = [=](int lines) { return static_cast<double>((lines + lanes - 1) / lanes * lanes) / lines; };
  int best = 1;
  double lowest = HUGE_VAL;
  for (int height = 1; height <= n / height; ++height) {
    if (n % height != 0) continue;
    const int width = n / height;
    const double imbalance = std::log2(static_cast<double>(width) / height);
    const double cost = waste(height) + waste(width) + imbalanceCost * imbalance * imbalance;
    if (cost < lowest) best = height, lowest = cost;
  }
  return best;
}

class FourStep final : public ComplexPlan {
 public:
  FourStep(const Kernels& kernels, int n)
      : ComplexPlan(n),
        kernels_(kernels),
        height_(chooseHeight(n, kernels.lanes)),
        width_(n / height_),
        first_(height_),
        second_(width_) {}

  void runRows(const double* in, double* out, ptrdiff_t pitch, int rows, Mode mode) override {
    const ptrdiff_t length = 2 * ptrdiff_t{n_};
    // Short lines leave lanes idle in any case, so they lose nothing by going whole.
    if (n_ <= longestLine && (rows >= kernels_.lanes || height_ == 1)) {
      return runWhole(in, {2, length}, out, {2, pitch}, rows, 1, mode);
    }
    for (ptrdiff_t row = 0; row < rows; ++row) {
      kernels_.sweep(firstSweep(in + row * length, {2 * width_, 2}, out + row * pitch, height_, mode.backward));
      kernels_.sweep(secondSweep(out + row * pitch, height_, mode));
    }
  }

  bool runColumns(const double* in, double* out, int columns, Mode mode) override {
    if (n_ > longestLine) return false;
    const Layout layout{2 * ptrdiff_t{columns}, 2};
    runWhole(in, layout, out, layout, columns, vectorsFor(int64_t{n_} * columns), mode);
    return true;
  }

  // Real columns share a transform in pairs. The second sweep skips the columns that symmetry supplies.
  void runOddReal(const double* in, double* out, double scale) override {
    const int kept = (height_ + 1) / 2;
    double* half = half_.reserve(2 * int64_t{kept} * width_);
    kernels_.sweepReal(firstSweep(in, {width_, 1}, half, kept, false));
    kernels_.sweep(secondSweep(half, kept, {scale / 2}));
    for (ptrdiff_t row = 0; row < width_; ++row) {
      for (ptrdiff_t column = 0, k = row * height_; column < kept; ++column, ++k, half += 2) {
        const bool isMirrored = 2 * k > n_;
        if (isMirrored && column == 0) continue;
        double* bin = out + 2 * (isMirrored ? n_ - k : k);
        bin[0] = half[0];
        bin[1] = isMirrored ? -half[1] : half[1];
      }
    }
  }

 private:
  int vectorsFor(int64_t size) const { return size > cachedLength ? columnsAtOnce / kernels_.lanes : 1; }

  Sweep sweepOf(const LinePlan& line, int count, int vectors) {
    Sweep sweep{};
    sweep.schedule = line.schedule();
    sweep.count = count;
    sweep.vectors = vectors;
    sweep.work = work_.reserve(2 * kernels_.lanes * vectors * (sweep.schedule.length + int64_t{1}));
    return sweep;
  }

  void runWhole(const double* in, Layout from, double* out, Layout to, int count, int vectors, Mode mode) {
    if (!whole_) whole_ = std::make_unique<LinePlan>(n_);
    Sweep sweep = sweepOf(*whole_, count, vectors);
    sweep.in = in, sweep.from = from, sweep.out = out, sweep.to = to;
    sweep.swapIn = sweep.swapOut = mode.backward;
    sweep.scale = mode.scale;
    kernels_.sweep(sweep);
  }

  // Each column becomes a row of `kept` outputs.
  Sweep firstSweep(const double* in, Layout from, double* out, int kept, bool backward) {
    if (!twiddles_.near) tabulateTwiddles();
    Sweep sweep = sweepOf(first_, width_, vectorsFor(n_));
    sweep.in = in, sweep.from = from, sweep.out = out, sweep.to = {2, 2 * kept};
    sweep.swapIn = backward;
    sweep.twiddles = twiddles_;
    return sweep;
  }

  Sweep secondSweep(double* data, int columns, Mode mode) {
    Sweep sweep = sweepOf(second_, columns, vectorsFor(n_));
    sweep.in = sweep.out = data;
    sweep.from = sweep.to = {2 * columns, 2};
    sweep.swapOut = mode.backward;
    sweep.scale = mode.scale;
    return sweep;
  }

  void tabulateTwiddles() {
    const int lanes = kernels_.lanes;
    const int period = n_ > cachedLength ? columnsAtOnce : (width_ + lanes - 1) / lanes * lanes;
    const int multiples = (width_ + period - 1) / period;
    double* near = near_.reserve(2 * int64_t{period} * height_);
    double* far = far_.reserve(2 * int64_t{multiples} * height_);
    const UnitRoots roots(n_);
    for (int64_t k = 0; k < height_; ++k) {
      for (int64_t l = 0; l < period; ++l) {
        roots.get(k * l, near + 2 * lanes * (l / lanes * height_ + k) + l % lanes, lanes);
      }
      for (int64_t m = 0; m < multiples; ++m) roots.get(k * m * period, far + 2 * (m * height_ + k));
    }
    twiddles_ = {period, near, far};
  }

  const Kernels& kernels_;
  const int height_, width_;
  const LinePlan first_, second_;
  std::unique_ptr<LinePlan> whole_;
  Twiddles twiddles_;
  Table near_, far_, work_, half_;
};

}  // namespace

std::unique_ptr<ComplexPlan> planComplex(const Kernels& kernels, int n, bool oddReal) {
  // A butterfly of radix p costs p^2. Above this p, that beats Bluestein's algorithm only if its lanes are full.
  constexpr int cheapRadix = 31;
  const int largest = n == 1 ? 1 : radicesOf(n).back();
  if (largest <= cheapRadix || (largest <= maxRadix && n / largest >= kernels.lanes)) {
    return std::make_unique<FourStep>(kernels, n);
  }
  return planBluestein(kernels, n, oddReal ? (n + 1) / 2 : n);
}

}  // namespace householder::fft
