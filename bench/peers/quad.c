/* GSL's QAGS on the benchmark's integral, with its workspace made once. */
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static long evaluations;

static double integrand(double x, void* unused) {
  (void)unused;
  evaluations++;
  return cos(40 * x) / (1 + x * x);
}

int main(int argc, char** argv) {
  const long calls = argc > 1 ? atol(argv[1]) : 1;
  gsl_integration_workspace* workspace = gsl_integration_workspace_alloc(1000);
  gsl_function f = {integrand, NULL};
  double value, error;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long i = 0; i < calls; i++) gsl_integration_qags(&f, 0, 5, 0, 1e-10, 1000, workspace, &value, &error);
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%.9f\n%ld evaluations\n", (end.tv_sec - start.tv_sec) + 1e-9 * (end.tv_nsec - start.tv_nsec),
         evaluations / calls);
  gsl_integration_workspace_free(workspace);
  return 0;
}
