// Eigenproblems of Hermitian matrices, given by their upper triangles.
#include <cfloat>

#include "lapack.h"
#include "layout.h"

namespace householder {
namespace {

// Runs routine(work, length, reals, realCount, integers, integerCount) with the three workspaces that it asks for.
template <class T, class Routine>
int withThreeWorkspaces(Routine routine) {
  double reals = 0;
  int integers = 0;
  return withWorkspace<T>([&](T* work, int length) {
    if (length < 0) return routine(work, -1, &reals, -1, &integers, -1);
    const auto realCount = static_cast<int64_t>(reals);
    return routine(work, length, Buffer<double>(realCount), static_cast<int>(realCount), Buffer<int>(integers),
                   integers);
  });
}

// All eigenvalues, and on request the vectors in place of A, by divide and conquer.
template <class T>
double heevd(Call& call) {
  const char job = call.flag() ? 'V' : 'N';
  const int n = call.size();
  T* a = call.finite<T>(n, n);
  double* values = call.array<double>(n);
  if (job == 'V' && 2.0 * n * (n + 3) + 1 > INT32_MAX)
    throw Failure::limit("the workspace is too long for 32-bit indices");
  // LAPACK reduces the lower triangle faster, and more accurately if the largest entries come first, as is usual.
  forEachLowerTiled(n, [=](int64_t i, int64_t j) { a[j * n + i] = conjugate(a[i * n + j]); });
  return compute([&] {
    return withThreeWorkspaces<T>([&](T* work, int length, [[maybe_unused]] double* reals,
                                      [[maybe_unused]] int realCount, int* integers, int integerCount) {
      if constexpr (isComplex<T>)
        return lapack(LAPACKE_zheevd_work, job, 'L', n, a, leading(n), values, work, length, reals, realCount, integers,
                      integerCount);
      else
        return lapack(LAPACKE_dsyevd_work, job, 'L', n, a, leading(n), values, work, length, integers, integerCount);
    });
  });
}

// The eigenvalues with indices from `first` to `last`, counted from 1 (range 'I'), or in (low, high] (range 'V'), and
// their vectors if there is an array for them. Returns how many there are, or −1 on failure.
template <class T>
double heevr(Call& call) {
  const char range = call.letter("IV");
  const int n = call.integer(1, INT32_MAX), first = call.integer(1, n), last = call.integer(first, n);
  const double low = call.number(), high = call.number();
  T* a = call.finite<T>(n, n);
  double* values = call.array<double>(n);
  T* vectors = call.optional<T>(n, range == 'I' ? last - first + 1 : n);
  const char job = vectors ? 'V' : 'N';
  return compute([&] {
    const Buffer<int> support(n, 2);
    int found = 0;
    const int info = withThreeWorkspaces<T>([&](T* work, int length, [[maybe_unused]] double* reals,
                                                [[maybe_unused]] int realCount, int* integers, int integerCount) {
      if constexpr (isComplex<T>)
        return lapack(LAPACKE_zheevr_work, job, range, 'U', n, a, n, low, high, first, last, 2 * DBL_MIN, &found,
                      values, vectors, n, support, work, length, reals, realCount, integers, integerCount);
      else
        return lapack(LAPACKE_dsyevr_work, job, range, 'U', n, a, n, low, high, first, last, 2 * DBL_MIN, &found,
                      values, vectors, n, support, work, length, integers, integerCount);
    });
    return info == 0 ? found : -1;
  });
}

// Overwrites A with U⁻ᴴ A U⁻¹, which reduces A x = λ UᴴU x to the standard problem.
template <class T>
double hegst(Call& call) {
  const int n = call.size();
  T* a = call.array<T>(n, n);
  T* u = call.array<T>(n, n);
  return compute([&] { return lapack(FOR_T2(sygst, hegst), 1, 'U', n, a, leading(n), u, leading(n)); });
}

const Exports exports{REAL_AND_COMPLEX(heevd), REAL_AND_COMPLEX(heevr), REAL_AND_COMPLEX(hegst)};

}  // namespace
}  // namespace householder
