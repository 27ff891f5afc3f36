// Calls LAPACK from code that is a template over double and Complex. Only the column-major `_work` routines of LAPACKE
// are used, since the others copy, transpose and allocate. Every matrix is contiguous.
#pragma once

#include <complex>

#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <cblas.h>
#include <lapacke.h>

#include "../buffer.h"
#include "../call.h"
#include "../openblas.h"

namespace householder {

template <class T, class ForReal, class ForComplex>
constexpr auto pick([[maybe_unused]] ForReal real, [[maybe_unused]] ForComplex complex) {
  if constexpr (isComplex<T>)
    return complex;
  else
    return real;
}

// Calls a routine and returns its info, which is never negative.
template <class Routine, class... Arguments>
int lapack(Routine routine, Arguments&&... arguments) {
  const int info = routine(LAPACK_COL_MAJOR, arguments...);
  if (info < 0) throw Failure::argument("LAPACK refused argument " + std::to_string(-info));
  return info;
}

// The routine for the scalar type T, where the two have one signature: lapack(FOR_T(getrf), m, n, a, …).
#define FOR_T(name) pick<T>(LAPACKE_d##name##_work, LAPACKE_z##name##_work)
// The same, where their names differ: FOR_T2(orgqr, ungqr).
#define FOR_T2(real, complex) pick<T>(LAPACKE_d##real##_work, LAPACKE_z##complex##_work)

// Runs routine(work, length) twice: to ask for the best workspace, then with it.
template <class T, class Routine>
int withWorkspace(Routine routine) {
  T answer{};
  routine(&answer, -1);
  // An answer that has overflowed LAPACK's integers comes back negative.
  if (std::real(answer) < 0) throw Failure::limit("the workspace is too long for 32-bit indices");
  const auto length = std::max<int64_t>(static_cast<int64_t>(std::real(answer)), 1);
  const Buffer<T> work(length);
  return routine(work, static_cast<int>(length));
}

// The leading dimension of a matrix with this many rows.
inline int leading(int rows) { return std::max(rows, 1); }

// The letter that asks for the conjugate transpose.
template <class T>
constexpr char adjoint = isComplex<T> ? 'C' : 'T';

inline double conjugate(double x) { return x; }
inline Complex conjugate(Complex z) { return std::conj(z); }

// Within a factor √2 of the modulus, and free of overflow.
inline double magnitude(double x) { return std::abs(x); }
inline double magnitude(Complex z) { return std::max(std::abs(z.real()), std::abs(z.imag())); }

inline CBLAS_TRANSPOSE operation(char letter) {
  return letter == 'N' ? CblasNoTrans : letter == 'T' ? CblasTrans : CblasConjTrans;
}

// A scalar as CBLAS takes it: a real one by value, a complex one by address.
inline double byBlas(const double& x) { return x; }
inline const void* byBlas(const Complex& z) { return &z; }

}  // namespace householder
