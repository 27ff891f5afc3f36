// The real routines of LAPACK return eigenvalues as two arrays; ours always return them interleaved.
#pragma once

#include "lapack.h"

namespace householder {

// Runs routine(re, im) and interleaves what it wrote.
template <class Routine>
int withSplitValues(int n, Complex* values, Routine routine) {
  const Buffer<double> re(n), im(n);
  const int info = routine(+re, +im);
  if (info == 0) {
    for (int i = 0; i < n; ++i) values[i] = {re[i], im[i]};
  }
  return info;
}

}  // namespace householder
