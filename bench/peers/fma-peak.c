// The time of the 2000³ fused multiply-adds of a matrix product, on every core and with no memory traffic at all.
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __AVX512F__
#define LANES 8
#else
#define LANES 4
#endif
#define CHAINS 12

typedef double Vector __attribute__((vector_size(8 * LANES)));

int main(int count, char** arguments) {
  const double work = (count > 1 ? atof(arguments[1]) : 1) * 8e9;
  double total = 0;
  const double start = omp_get_wtime();
#pragma omp parallel reduction(+ : total)
  {
    const long steps = (long)(work / (LANES * CHAINS * omp_get_num_threads()));
    const Vector factor = (Vector){} + 0.999999, term = (Vector){} + 1e-6;
    Vector sums[CHAINS];
    for (int k = 0; k < CHAINS; ++k) sums[k] = (Vector){} + (double)(k + count);
    for (long step = 0; step < steps; ++step) {
#pragma GCC unroll 12
      for (int k = 0; k < CHAINS; ++k) sums[k] = sums[k] * factor + term;
    }
    for (int k = 0; k < CHAINS; ++k) {
      for (int lane = 0; lane < LANES; ++lane) total += sums[k][lane];
    }
  }
  const double seconds = omp_get_wtime() - start;
  printf("%g\n", seconds);
  return total > 0 ? 0 : 1;
}
