// One period of the Arenstorf orbit with GSL's rk8pd, at the tolerance that gives about the error of our run.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double MOON = 0.012277471, PERIOD = 17.065216560157964, TOLERANCE = 2e-10;
static const double START[4] = {0.994, 0, 0, -2.0015851063790824};

static int arenstorf(double t, const double y[], double d[], void* unused) {
  const double earth = 1 - MOON, p = y[0] + MOON, q = y[0] - earth;
  const double r = p * p + y[1] * y[1], s = q * q + y[1] * y[1];
  const double a = earth / (r * sqrt(r)), b = MOON / (s * sqrt(s));
  d[0] = y[2];
  d[1] = y[3];
  d[2] = y[0] + 2 * y[3] - a * p - b * q;
  d[3] = y[1] - 2 * y[2] - (a + b) * y[1];
  return GSL_SUCCESS;
}

static double orbit(void) {
  gsl_odeiv2_system system = {arenstorf, NULL, 4, NULL};
  gsl_odeiv2_driver* driver = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-4, TOLERANCE, TOLERANCE);
  double t = 0, y[4] = {START[0], START[1], START[2], START[3]}, error = 0;
  gsl_odeiv2_driver_apply(driver, &t, PERIOD, y);
  gsl_odeiv2_driver_free(driver);
  for (int i = 0; i < 4; i++) error = fmax(error, fabs(y[i] - START[i]));
  return error;
}

int main(int argc, char** argv) {
  struct timespec start, end;
  double error = 0;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long calls = argc > 1 ? atol(argv[1]) : 1; calls > 0; calls--) error = orbit();
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%.9f\nerror %.1e\n", (end.tv_sec - start.tv_sec) + 1e-9 * (end.tv_nsec - start.tv_nsec), error);
  return 0;
}
