// The operations on long vectors that Krylov methods spend their time in. They are bound by memory, so they stay on
// one thread, which BLAS would not.
#include "../call.h"
#include "../vectorize.h"

namespace householder {
namespace {

// The partial sums are spelt out, so that every processor adds in the same order.
constexpr int LANES = 16;

VECTORIZED double sumProducts(int n, const double* x, const double* y) {
  double sums[LANES] = {}, sum = 0;
  int i = 0;
  for (; i <= n - LANES; i += LANES) {
#pragma omp simd
    for (int k = 0; k < LANES; ++k) sums[k] += x[i + k] * y[i + k];
  }
  for (; i < n; ++i) sum += x[i] * y[i];
  for (const double part : sums) sum += part;
  return sum;
}

VECTORIZED void addMultiples(int n, double alpha, const double* x, double beta, double* y) {
  for (int i = 0; i < n; ++i) y[i] = alpha * x[i] + beta * y[i];
}

double dot(Call& call) {
  const int n = call.size();
  const double* x = call.array<double>(n);
  return sumProducts(n, x, call.array<double>(n));
}

// y = alpha · x + beta · y
double combine(Call& call) {
  const int n = call.size();
  const double alpha = call.number();
  const double* x = call.array<double>(n);
  const double beta = call.number();
  addMultiples(n, alpha, x, beta, call.array<double>(n));
  return 0;
}

const Exports exports{"vectors", {{"dot", dot}, {"combine", combine}}};

}  // namespace
}  // namespace householder
