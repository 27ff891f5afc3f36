// The memory of FFT plans, and the roots of unity that fill it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace householder::fft {

// Uninitialised doubles, aligned to a cache line. Each thread counts the bytes that its tables hold.
class Table {
 public:
  Table() = default;
  explicit Table(int64_t count) { reserve(count); }
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  ~Table() { release(); }

  // Makes room for at least `count` doubles. The contents are lost if it has to grow.
  double* reserve(int64_t count);

  operator double*() const { return data_; }

  static size_t bytesInUse();

 private:
  void release();

  double* data_ = nullptr;
  size_t bytes_ = 0;
};

// Asks for a large, untouched block to be mapped in huge pages. Faulting in small ones takes longer than the transform.
void preferHugePages(void* data, size_t bytes);

// The roots exp(-2 pi i k / n), to half a unit in the last place where long double is wider than double. Each is the
// product of two entries from tables of about sqrt(n), and the symmetries of the circle hold exactly.
class UnitRoots {
 public:
  explicit UnitRoots(int64_t n);

  // Writes the real and the imaginary part, `gap` apart, for any k >= 0.
  void get(int64_t k, double* root, ptrdiff_t gap = 1) const;

 private:
  struct Point {
    long double cos, sin;
  };

  int64_t n_;
  int shift_ = 0;
  std::vector<Point> fine_, coarse_;
};

}  // namespace householder::fft
