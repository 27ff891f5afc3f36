// Sparse factorisations behind an interface that is free of Eigen, whose headers are slow to compile. Matrices arrive
// in compressed columns, already scaled and reordered.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "../failure.h"

namespace householder {

// A square pattern: column j holds the ascending rows indices[starts[j]] … indices[starts[j + 1] - 1].
struct Pattern {
  int size = 0;
  std::vector<int> starts, indices;
};

class Factors {
 public:
  virtual ~Factors() = default;

  // Values are interleaved if complex. A diagonal pivot is kept if it is at least `threshold` times the largest in
  // its column. Returns false on a zero pivot or, for Cholesky's method, on one that is not positive.
  virtual bool factor(const double* values, double threshold) = 0;
  // Overwrites x with A⁻¹x or A⁻ᴴx.
  virtual void solve(double* x, bool adjoint) = 0;
  // The entries of the triangular factors.
  virtual int64_t nonZeros() const = 0;
};

[[noreturn]] inline void refuseFill() {
  throw Failure::limit("the factors fill in beyond the memory or 32-bit indices; use an iterative solver");
}

// Each refuses factors of more than `limit` entries. Cholesky's method reads the upper triangle.
std::unique_ptr<Factors> analyzeLu(const Pattern& pattern, bool complex, int64_t limit);
std::unique_ptr<Factors> analyzeCholesky(const Pattern& pattern, bool complex, int64_t limit);

// Each fills `order` with the columns in the order of their elimination. Minimum degree needs the whole diagonal.
void orderByMinimumDegree(const Pattern& pattern, int* order);
void orderColumns(const Pattern& pattern, int* order);

}  // namespace householder
