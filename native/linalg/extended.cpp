// Inner products accumulated in double-double (Ogita, Rump and Oishi's Dot2), for the residuals of iterative
// refinement. A fused multiply-add that the compiler slipped into a two-sum would spoil it.
#pragma GCC optimize("fp-contract=off")

#include <cmath>

#include "../call.h"
#include "../vectorize.h"

namespace householder {
namespace {

constexpr int lanes = 8;

[[gnu::always_inline]] inline void add(double& high, double& low, double term, double error) {
  const double sum = high + term, fromTerm = sum - high;
  low += (high - (sum - fromTerm)) + (term - fromTerm) + error;
  high = sum;
}

[[gnu::always_inline]] inline void addProduct(double& high, double& low, double a, double b) {
  const double product = a * b;
  add(high, low, product, __builtin_fma(a, b, -product));
}

WITH_FMA void addDot(int n, const double* a, const double* x, const double* xLow, double* high, double* low) {
  double highs[lanes] = {}, lows[lanes] = {};
  int j = 0;
  for (; j + lanes <= n; j += lanes) {
#pragma omp simd
    for (int lane = 0; lane < lanes; ++lane) {
      addProduct(highs[lane], lows[lane], a[j + lane], x[j + lane]);
      lows[lane] += a[j + lane] * xLow[j + lane];
    }
  }
  for (; j < n; ++j) {
    addProduct(*high, *low, a[j], x[j]);
    *low += a[j] * xLow[j];
  }
  if (n < lanes) return;
  for (int lane = 0; lane < lanes; ++lane) add(*high, *low, highs[lane], lows[lane]);
}

// Adds A · (x + xLow), for the row-major m × n matrix A, to every `step`th number of (high, low).
double addProducts(Call& call) {
  const int64_t m = call.size(), n = call.size(), step = call.integer(1, 2);
  const double* a = call.array<double>(m, n);
  const double* x = call.array<double>(n);
  const double* xLow = call.array<double>(n);
  const int64_t length = m == 0 ? 0 : (m - 1) * step + 1;
  double* high = call.array<double>(length);
  double* low = call.array<double>(length);
  for (int64_t i = 0; i < m; ++i) addDot(static_cast<int>(n), a + i * n, x, xLow, high + i * step, low + i * step);
  return 0;
}

const Exports exports("extended", {{"addProducts", addProducts}});

}  // namespace
}  // namespace householder
