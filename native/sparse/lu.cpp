// Eigen's supernodal LU and its orderings. This is the only file that includes Eigen.
#include <Eigen/OrderingMethods>
#include <Eigen/SparseLU>
#include <algorithm>
#include <complex>

#include "factors.h"

namespace householder {
namespace {

using Complex = std::complex<double>;
template <class T>
using Sparse = Eigen::SparseMatrix<T, Eigen::ColMajor, int>;
template <class T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;
using Permutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

// The most entries in any one array of the LU factorisation that this thread is running.
thread_local int64_t arrayLimit = 0;

template <class Array>
Eigen::Index growArray(Array& array, Eigen::Index& length, bool exactly, Eigen::Index& expansions) {
  const bool keep = exactly || expansions == 0;
  if (!keep && length >= arrayLimit) refuseFill();
  length = std::min<int64_t>(keep ? length : length + length / 2 + 1, arrayLimit);
  array.conservativeResize(length);
  if (expansions > 0) ++expansions;
  return 0;
}

}  // namespace
}  // namespace householder

// Eigen's own way of growing its LU arrays has no limit, overruns its indices, and frees twice when memory runs out.
#define GROW_SAFELY(Scalar, Entry)                                                                                  \
  template <>                                                                                                       \
  template <>                                                                                                       \
  Eigen::Index Eigen::internal::SparseLUImpl<Scalar, int>::expand(householder::Vector<Entry>& array, Index& length, \
                                                                  Index, Index exactly, Index& expansions) {        \
    return householder::growArray(array, length, exactly != 0, expansions);                                         \
  }
GROW_SAFELY(double, double)
GROW_SAFELY(double, int)
GROW_SAFELY(std::complex<double>, std::complex<double>)
GROW_SAFELY(std::complex<double>, int)

namespace householder {
namespace {

template <class T>
Sparse<T> onesOn(const Pattern& pattern) {
  Sparse<T> a(pattern.size, pattern.size);
  a.resizeNonZeros(pattern.indices.size());
  std::copy(pattern.starts.begin(), pattern.starts.end(), a.outerIndexPtr());
  std::copy(pattern.indices.begin(), pattern.indices.end(), a.innerIndexPtr());
  std::fill_n(a.valuePtr(), pattern.indices.size(), T(1));
  return a;
}

// Unlike Eigen's NaturalOrdering it gives a permutation, without which SparseLU omits to postorder the columns.
struct GivenOrdering {
  using PermutationType = Permutation;
  template <class Matrix>
  void operator()(const Matrix& a, Permutation& permutation) const {
    permutation.setIdentity(a.cols());
  }
};

template <class T>
class Lu final : public Factors {
 public:
  Lu(const Pattern& pattern, int64_t limit) : matrix_(onesOn<T>(pattern)), limit_(limit / 2) {
    // With an empty column the matrix is singular, and Eigen may loop for ever while sizing its arrays.
    hopeless_ = std::adjacent_find(pattern.starts.begin(), pattern.starts.end()) != pattern.starts.end();
    if (!hopeless_) solver_.analyzePattern(matrix_);
  }

  bool factor(const double* values, double threshold) override {
    if (hopeless_) return false;
    std::copy_n(reinterpret_cast<const T*>(values), matrix_.nonZeros(), matrix_.valuePtr());
    arrayLimit = limit_;
    solver_.setPivotThreshold(threshold);
    solver_.factorize(matrix_);
    const bool succeeded = solver_.info() == Eigen::Success;
    if (succeeded) nonZeros_ = solver_.nnzL() + solver_.nnzU() - matrix_.cols();
    return succeeded;
  }

  void solve(double* data, bool adjoint) override {
    Eigen::Map<Vector<T>> x(reinterpret_cast<T*>(data), matrix_.cols());
    given_ = x;
    if (adjoint)
      found_ = solver_.adjoint().solve(given_);
    else
      found_ = solver_.solve(given_);
    x = found_;
  }

  int64_t nonZeros() const override { return nonZeros_; }

 private:
  Sparse<T> matrix_;
  Eigen::SparseLU<Sparse<T>, GivenOrdering> solver_;
  Vector<T> given_, found_;
  int64_t limit_, nonZeros_ = 0;
  bool hopeless_;
};

}  // namespace

std::unique_ptr<Factors> analyzeLu(const Pattern& pattern, bool complex, int64_t limit) {
  if (complex) return std::make_unique<Lu<Complex>>(pattern, limit);
  return std::make_unique<Lu<double>>(pattern, limit);
}

void orderByMinimumDegree(const Pattern& pattern, int* order) {
  Permutation columns;
  Eigen::AMDOrdering<int>()(onesOn<double>(pattern), columns);
  std::copy_n(columns.indices().data(), pattern.size, order);
}

void orderColumns(const Pattern& pattern, int* order) {
  Permutation places;
  Eigen::COLAMDOrdering<int>()(onesOn<double>(pattern), places);
  for (int j = 0; j < pattern.size; ++j) order[places.indices()[j]] = j;
}

}  // namespace householder
