// The product of compressed rows with a vector, which is most of the time of a Krylov solver, and the residual by
// which a direct solver refines.
#include <algorithm>
#include <cmath>

#include "../linalg/lapack.h"

namespace householder {
namespace {

template <class T>
struct Rows {
  explicit Rows(Call& call)
      : rows(call.integer(0, INT32_MAX - 1)),
        cols(call.size()),
        count(call.size()),
        starts(call.array<int>(rows + 1)),
        columns(call.array<int>(count)),
        values(call.array<T>(count)) {}

  // Visits the value and the column of each entry of row i, from entry k on. Each index is checked as it is used,
  // which costs less than a separate pass would.
  template <class Visit>
  void visitRow(int i, int& k, Visit visit) const {
    const int end = starts[i + 1];
    if (end > count) throw Failure::argument("a row ends beyond the entries");
    for (; k < end; ++k) {
      const unsigned j = columns[k];
      if (j >= static_cast<unsigned>(cols)) throw Failure::argument("a column index is out of range");
      visit(values[k], j);
    }
  }

  const int rows, cols, count;
  const int *starts, *columns;
  const T* values;
};

template <class T>
double sparseProduct(Call& call) {
  const Rows<T> a(call);
  const T* x = call.array<T>(a.cols);
  T* y = call.array<T>(a.rows);
  for (int i = 0, k = 0; i < a.rows; ++i) {
    T sum = 0;
    a.visitRow(i, k, [&](T value, unsigned j) { sum += value * x[j]; });
    y[i] = sum;
  }
  return 0;
}

// Fills r = b − A·x, and two measures of it beside |A|·|x| + |b|: row by row (Oettli and Prager), and in the maximum
// norm. Both are NaN if r is not finite.
template <class T>
double sparseResidual(Call& call) {
  const Rows<T> a(call);
  const T* x = call.array<T>(a.cols);
  const T* b = call.array<T>(a.rows);
  T* r = call.array<T>(a.rows);
  double* errors = call.array<double>(2);
  double componentwise = 0, largestResidual = 0, largestBound = 0;
  for (int i = 0, k = 0; i < a.rows; ++i) {
    T sum = 0;
    double bound = magnitude(b[i]);
    a.visitRow(i, k, [&](T value, unsigned j) {
      sum += value * x[j];
      bound += magnitude(value) * magnitude(x[j]);
    });
    const double size = magnitude(r[i] = b[i] - sum);
    if (bound > 0) componentwise = std::max(componentwise, size / bound);
    largestResidual = std::max(largestResidual, size);
    largestBound = std::max(largestBound, bound);
  }
  const bool isFinite = allFinite(r, a.rows);
  errors[0] = isFinite ? componentwise : NAN;
  errors[1] = !isFinite ? NAN : largestBound > 0 ? largestResidual / largestBound : 0;
  return 0;
}

const Exports exports{REAL_AND_COMPLEX(sparseProduct), REAL_AND_COMPLEX(sparseResidual)};

}  // namespace
}  // namespace householder
