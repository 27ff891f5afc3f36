// A plan holds the tables and the scratch memory for one kind and length of transform. It belongs to one thread.
#pragma once

#include <cstdint>
#include <memory>

#include "kernels.h"

namespace householder::fft {

struct Mode {
  double scale = 1;
  // Of complex and real transforms: the positive exponent. A backward real transform takes the half spectrum.
  bool backward = false;
  // Of cosine and sine transforms: end terms weighted so that a multiple of the matrix is orthogonal.
  bool orthogonal = false;
};

class Plan {
 public:
  virtual ~Plan() = default;

  // Transforms `rows` lines that follow one another in memory. Input and output must not overlap.
  virtual void run(const double* in, double* out, int rows, Mode mode) = 0;

  // Transforms the columns of a matrix, even in place, or returns false if they have to be copied to rows first.
  virtual bool runColumns(const double* /*in*/, double* /*out*/, int /*columns*/, Mode) { return false; }
};

class ComplexPlan : public Plan {
 public:
  explicit ComplexPlan(int n) : n_(n) {}

  void run(const double* in, double* out, int rows, Mode mode) final {
    runRows(in, out, 2 * ptrdiff_t{n_}, rows, mode);
  }

  // As run, with the rows of the output `pitch` doubles apart.
  virtual void runRows(const double* in, double* out, ptrdiff_t pitch, int rows, Mode mode) = 0;

  // The first (n + 1) / 2 outputs for a real line of odd length.
  virtual void runOddReal(const double* in, double* out, double scale) = 0;

 protected:
  const int n_;
};

// A plan that is made for `oddReal` data serves only runOddReal.
std::unique_ptr<ComplexPlan> planComplex(const Kernels& kernels, int n, bool oddReal = false);
std::unique_ptr<ComplexPlan> planBluestein(const Kernels& kernels, int n, int outputs);
std::unique_ptr<Plan> planReal(const Kernels& kernels, int n);
std::unique_ptr<Plan> planCosine(const Kernels& kernels, int type, int n);
std::unique_ptr<Plan> planSine(const Kernels& kernels, int type, int n);

}  // namespace householder::fft
