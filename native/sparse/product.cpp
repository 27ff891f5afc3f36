// The product of compressed rows with a vector, which is most of the time of a Krylov solver.
#include "../call.h"

namespace householder {
namespace {

// Each index is checked as it is used, which costs less than a separate pass would.
template <class T>
double sparseProduct(Call& call) {
  const int rows = call.integer(0, INT32_MAX - 1), cols = call.size(), count = call.size();
  const int* starts = call.array<int>(rows + 1);
  const int* columns = call.array<int>(count);
  const T* values = call.array<T>(count);
  const T* x = call.array<T>(cols);
  T* y = call.array<T>(rows);
  for (int i = 0, k = 0; i < rows; ++i) {
    const int end = starts[i + 1];
    if (end > count) throw Failure::argument("a row ends beyond the entries");
    T sum = 0;
    for (; k < end; ++k) {
      const unsigned j = columns[k];
      if (j >= static_cast<unsigned>(cols)) throw Failure::argument("a column index is out of range");
      sum += values[k] * x[j];
    }
    y[i] = sum;
  }
  return 0;
}

const Exports exports{REAL_AND_COMPLEX(sparseProduct)};

}  // namespace
}  // namespace householder
