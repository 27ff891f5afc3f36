#include "table.h"

#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <new>

namespace householder::fft {
namespace {

constexpr size_t cacheLine = 64;

thread_local size_t tableBytes = 0;

}  // namespace

double* Table::reserve(int64_t count) {
  const size_t bytes = (sizeof(double) * count / cacheLine + 1) * cacheLine;
  if (bytes <= bytes_) return data_;
  release();
  data_ = static_cast<double*>(std::aligned_alloc(cacheLine, bytes));
  if (!data_) throw std::bad_alloc();
  preferHugePages(data_, bytes);
  tableBytes += bytes_ = bytes;
  return data_;
}

void Table::release() {
  std::free(data_);
  tableBytes -= bytes_;
  data_ = nullptr;
  bytes_ = 0;
}

size_t Table::bytesInUse() { return tableBytes; }

void preferHugePages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr uintptr_t hugePage = 1 << 21;
  const uintptr_t address = reinterpret_cast<uintptr_t>(data);
  const uintptr_t first = (address + hugePage - 1) & -hugePage, last = (address + bytes) & -hugePage;
  if (first < last) madvise(reinterpret_cast<void*>(first), last - first, MADV_HUGEPAGE);
#endif
}

// The tables cover the first octant, in steps of 1/n of it.
UnitRoots::UnitRoots(int64_t n) : n_(n) {
  constexpr long double octant = 0.785398163397448309615660845819875721L;
  const auto point = [&](int64_t step) { return Point{std::cos(octant * step / n), std::sin(octant * step / n)}; };
  while ((int64_t{1} << 2 * shift_) < n) ++shift_;
  for (int64_t step = 0; step < int64_t{1} << shift_; ++step) fine_.push_back(point(step));
  for (int64_t step = 0; step <= n; step += int64_t{1} << shift_) coarse_.push_back(point(step));
}

void UnitRoots::get(int64_t k, double* root, ptrdiff_t gap) const {
  int64_t step = 8 * (k < n_ ? k : k % n_);
  const bool isLowerHalf = step > 4 * n_;
  if (isLowerHalf) step = 8 * n_ - step;
  const bool isLeftHalf = step > 2 * n_;
  if (isLeftHalf) step = 4 * n_ - step;
  const bool isSteep = step > n_;
  if (isSteep) step = 2 * n_ - step;
  const Point &a = coarse_[step >> shift_], &b = fine_[step & ((int64_t{1} << shift_) - 1)];
  double cos = static_cast<double>(a.cos * b.cos - a.sin * b.sin);
  double sin = static_cast<double>(a.sin * b.cos + a.cos * b.sin);
  if (isSteep) std::swap(cos, sin);
  root[0] = isLeftHalf ? -cos : cos;
  root[gap] = isLowerHalf ? sin : -sin;
}

}  // namespace householder::fft
