// Moving between the row-major matrices of JavaScript and the column-major ones of LAPACK.
#pragma once

#include <algorithm>
#include <cstdint>

namespace householder {

// The side of the tiles in which a matrix and its transpose are walked together, so that both stay in the cache.
constexpr int tile = 32;

// Calls visit(i, j) for every entry, a tile at a time.
template <class Visit>
void forEachTiled(int64_t rows, int64_t cols, Visit visit) {
  for (int64_t top = 0; top < rows; top += tile) {
    const int64_t bottom = std::min(top + tile, rows);
    for (int64_t j = 0; j < cols; ++j) {
      for (int64_t i = top; i < bottom; ++i) visit(i, j);
    }
  }
}

// Calls visit(i, j) for every entry with j ≤ i, a tile at a time.
template <class Visit>
void forEachLowerTiled(int64_t n, Visit visit) {
  for (int64_t top = 0; top < n; top += tile) {
    const int64_t bottom = std::min(top + tile, n);
    for (int64_t left = 0; left < bottom; left += tile) {
      for (int64_t i = top; i < bottom; ++i) {
        const int64_t right = std::min(left + tile, i + 1);
        for (int64_t j = left; j < right; ++j) visit(i, j);
      }
    }
  }
}

// Writes the row-major rows × cols matrix `from` in column-major order.
template <class T>
void transposeInto(int64_t rows, int64_t cols, const T* from, T* to) {
  forEachTiled(rows, cols, [=](int64_t i, int64_t j) { to[j * rows + i] = from[i * cols + j]; });
}

template <class T>
void transposeInPlace(int64_t n, T* a) {
  forEachLowerTiled(n, [=](int64_t i, int64_t j) { std::swap(a[i * n + j], a[j * n + i]); });
}

}  // namespace householder
