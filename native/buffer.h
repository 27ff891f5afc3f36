// Uninitialised scratch memory that frees itself.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>

#include "failure.h"

namespace householder {

// Asks for huge pages under a large array that is about to be written for the first time, which spares most page
// faults.
inline void preferHugePages(const void* data, size_t bytes) {
  constexpr uintptr_t hugePage = 2 << 20;
  if (bytes < 2 * hugePage) return;
  const uintptr_t start = reinterpret_cast<uintptr_t>(data), first = (start + hugePage - 1) / hugePage * hugePage;
  madvise(reinterpret_cast<void*>(first), (start + bytes - first) / hugePage * hugePage, MADV_HUGEPAGE);
}

template <class T>
class Buffer {
 public:
  explicit Buffer(int64_t rows, int64_t cols = 1) {
    if (static_cast<double>(rows) * static_cast<double>(cols) > INT32_MAX) {
      throw Failure::limit("the workspace is too long for 32-bit indices");
    }
    // OpenBLAS's vector kernels may read a little past the end of an array.
    constexpr size_t slack = 64;
    data_.reset(static_cast<T*>(std::malloc(sizeof(T) * std::max<int64_t>(rows * cols, 1) + slack)));
    if (!data_) throw std::bad_alloc();
    preferHugePages(data_.get(), sizeof(T) * rows * cols);
  }

  operator T*() const { return data_.get(); }

 private:
  struct Free {
    void operator()(T* data) const { std::free(data); }
  };
  std::unique_ptr<T, Free> data_;
};

}  // namespace householder
