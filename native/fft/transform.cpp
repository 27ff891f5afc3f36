// The FFT as JavaScript calls it: one kind of transform along the middle axis of an array of shape (outer, n, inner).
#include <algorithm>
#include <list>

#include "../call.h"
#include "plan.h"
#include "table.h"

namespace householder::fft {
namespace {

// The values of `Kind` in lib/fft/native.ts.
enum Kind { complexKind, realKind, cosine1, cosine2, cosine3, cosine4, sine1, sine2, sine3, sine4 };

// So that a line that is doubled for its symmetry still has 32-bit indices.
constexpr int maxLength = 1 << 29;

// The plans that this thread used last.
class PlanCache {
 public:
  Plan& get(Kind kind, int n) {
    const auto found = std::find_if(entries_.begin(), entries_.end(),
                                    [=](const Entry& entry) { return entry.kind == kind && entry.n == n; });
    if (found == entries_.end()) {
      entries_.push_front({kind, n, makePlan(kind, n)});
    } else {
      entries_.splice(entries_.begin(), entries_, found);
    }
    return *entries_.front().plan;
  }

  // Plans grow their scratch memory as they run, so this comes after a transform. A plan too large to keep goes first.
  void trim(size_t bytesAdded) {
    if (bytesAdded > maxBytes && !entries_.empty()) entries_.pop_front();
    while (!entries_.empty() && (entries_.size() > maxPlans || Table::bytesInUse() > maxBytes)) entries_.pop_back();
  }

  void reset(bool portable) {
    entries_.clear();
    kernels_ = choose(portable);
  }

  size_t size() const { return entries_.size(); }
  const Kernels& kernels() const { return *kernels_; }

 private:
  static constexpr size_t maxPlans = 32;
  static constexpr size_t maxBytes = size_t{256} << 20;

  struct Entry {
    Kind kind;
    int n;
    std::unique_ptr<Plan> plan;
  };

  static const Kernels* choose(bool portable) {
    return !portable && avx2Kernels() ? avx2Kernels() : &portableKernels();
  }

  std::unique_ptr<Plan> makePlan(Kind kind, int n) const {
    if (kind == complexKind) return planComplex(*kernels_, n);
    if (kind == realKind) return planReal(*kernels_, n);
    return kind < sine1 ? planCosine(*kernels_, kind - cosine1 + 1, n) : planSine(*kernels_, kind - sine1 + 1, n);
  }

  const Kernels* kernels_ = choose(false);
  std::list<Entry> entries_;
};

thread_local PlanCache cache;

// One side of a transform: lines of `length` values, each of `width` doubles.
struct Side {
  ptrdiff_t length;
  int width;

  ptrdiff_t doubles() const { return length * width; }
};

// How many lines to take at once: enough to fill vectors and cache lines, and no more than a few cache sizes of them.
int linesAtOnce(const Side& side, bool areColumns) {
  constexpr ptrdiff_t cachedDoubles = 1 << 12, mostDoubles = 1 << 20, fewest = 8;
  const ptrdiff_t lines = std::max(cachedDoubles / side.doubles() / fewest * fewest, areColumns ? 2 * fewest : fewest);
  return static_cast<int>(std::clamp(mostDoubles / side.doubles(), ptrdiff_t{1}, lines));
}

// Tiles pass through a buffer, so that each cache line is visited once. With pitches that are powers of two, the lines
// of a tile compete for one set of the cache, and would not survive until a second visit.
constexpr ptrdiff_t tile = 8;

template <int width>
inline __attribute__((always_inline)) void transposeTile(const double* from, ptrdiff_t fromPitch, double* to,
                                                         ptrdiff_t toPitch, ptrdiff_t rows, ptrdiff_t columns) {
  double buffer[tile][tile * width];
  for (ptrdiff_t i = 0; i < rows; ++i) {
    for (ptrdiff_t j = 0; j < columns * width; ++j) buffer[i][j] = from[i * fromPitch + j];
  }
  for (ptrdiff_t j = 0; j < columns; ++j) {
    for (ptrdiff_t i = 0; i < rows; ++i) {
      for (int part = 0; part < width; ++part) to[j * toPitch + i * width + part] = buffer[i][j * width + part];
    }
  }
}

// Copies `count` adjacent columns of a matrix to consecutive rows of `length` values, or back.
template <int width, bool toRows>
void transpose(const double* from, double* to, ptrdiff_t length, ptrdiff_t columns, ptrdiff_t count) {
  const ptrdiff_t matrixPitch = columns * width, rowPitch = length * width;
  for (ptrdiff_t top = 0; top < length; top += tile) {
    // Rows that are far apart defeat the processor's own prefetching.
    for (ptrdiff_t j = top + tile; j < std::min(top + 2 * tile, length); ++j) {
      const double* row = (toRows ? from : to) + j * matrixPitch;
      for (ptrdiff_t l = 0; l < count * width; l += tile) __builtin_prefetch(row + l, !toRows, 2);
      __builtin_prefetch(row + count * width - 1, !toRows, 2);
    }
    for (ptrdiff_t left = 0; left < count; left += tile) {
      const ptrdiff_t inMatrix = top * matrixPitch + left * width, inRows = left * rowPitch + top * width;
      const auto move = [&](ptrdiff_t down, ptrdiff_t across) __attribute__((always_inline)) {
        if (toRows) return transposeTile<width>(from + inMatrix, matrixPitch, to + inRows, rowPitch, down, across);
        transposeTile<width>(from + inRows, rowPitch, to + inMatrix, matrixPitch, across, down);
      };
      const ptrdiff_t down = std::min(tile, length - top), across = std::min(tile, count - left);
      // Constant bounds let the compiler unroll a whole tile.
      down == tile&& across == tile ? move(tile, tile) : move(down, across);
    }
  }
}

template <bool toRows>
void transpose(const double* from, double* to, const Side& side, ptrdiff_t columns, int count) {
  side.width == 1 ? transpose<1, toRows>(from, to, side.length, columns, count)
                  : transpose<2, toRows>(from, to, side.length, columns, count);
}

struct Job {
  Mode mode;
  int outer, inner;
  Side source, target;
  const double* in;
  double* out;
};

void transformRows(Plan& plan, const Job& job) {
  const int block = linesAtOnce(job.source, false);
  Table copy;
  for (ptrdiff_t row = 0; row < job.outer; row += block) {
    const int count = static_cast<int>(std::min<ptrdiff_t>(block, job.outer - row));
    const double* in = job.in + row * job.source.doubles();
    if (job.in == job.out) {
      std::copy_n(in, count * job.source.doubles(), copy.reserve(count * job.source.doubles()));
      in = copy;
    }
    plan.run(in, job.out + row * job.target.doubles(), count, job.mode);
  }
}

void transformColumns(Plan& plan, const Job& job) {
  const int block = linesAtOnce(job.source, true);
  Table before, after;
  for (ptrdiff_t slab = 0; slab < job.outer; ++slab) {
    const double* in = job.in + slab * job.source.doubles() * job.inner;
    double* out = job.out + slab * job.target.doubles() * job.inner;
    if (plan.runColumns(in, out, job.inner, job.mode)) continue;
    for (ptrdiff_t column = 0; column < job.inner; column += block) {
      const int count = static_cast<int>(std::min<ptrdiff_t>(block, job.inner - column));
      double *rows = before.reserve(count * job.source.doubles()),
             *results = after.reserve(count * job.target.doubles());
      transpose<true>(in + column * job.source.width, rows, job.source, job.inner, count);
      plan.run(rows, results, count, job.mode);
      transpose<false>(results, out + column * job.target.width, job.target, job.inner, count);
    }
  }
}

double transform(Call& call) {
  Job job{};
  const Kind kind = static_cast<Kind>(call.integer(complexKind, sine4));
  job.mode.backward = call.flag();
  job.mode.orthogonal = call.flag();
  job.mode.scale = call.number();
  job.outer = call.integer(1, INT32_MAX);
  const int n = call.integer(kind == cosine1 ? 2 : 1, maxLength);
  job.inner = call.integer(1, INT32_MAX);
  job.source = job.target = {n, kind == complexKind ? 2 : 1};
  if (kind == realKind) (job.mode.backward ? job.source : job.target) = {n / 2 + 1, 2};
  const int64_t lines = int64_t{job.outer} * job.inner;
  job.in = call.array<double>(lines, job.source.doubles());
  job.out = call.array<double>(lines, job.target.doubles());
  const bool isFresh = call.flag();
  if (isFresh) preferHugePages(job.out, sizeof(double) * lines * job.target.doubles());

  struct Trim {
    const size_t before = Table::bytesInUse();
    ~Trim() { cache.trim(Table::bytesInUse() - before); }
  } trim;
  (job.inner == 1 ? transformRows : transformColumns)(cache.get(kind, n), job);
  return 0;
}

double reset(Call& call) {
  cache.reset(call.flag());
  return 0;
}

Napi::Value describe(Call& call) {
  Napi::Object about = Napi::Object::New(call.env());
  about["kernel"] = cache.kernels().name;
  about["plans"] = static_cast<double>(cache.size());
  about["bytes"] = static_cast<double>(Table::bytesInUse());
  return about;
}

const Exports exports("fft", {{"transform", transform}, {"reset", reset}, {"describe", describe}});

}  // namespace
}  // namespace householder::fft
