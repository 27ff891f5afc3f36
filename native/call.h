// The bridge from JavaScript. A routine reads its arguments in order from a Call, which checks every type, length and
// range, and a source file lists its routines in an Exports object. No value from JavaScript can crash the process.
#pragma once

#include <napi.h>

#include <complex>
#include <cstdint>
#include <initializer_list>
#include <type_traits>

#include "buffer.h"
#include "failure.h"

namespace householder {

using Complex = std::complex<double>;

template <class T>
constexpr bool isComplex = std::is_same_v<T, Complex>;

// Whether none of the numbers is NaN or infinite.
bool allFinite(const double* values, int64_t count);

inline bool allFinite(const Complex* values, int64_t count) {
  return allFinite(reinterpret_cast<const double*>(values), 2 * count);
}

class Call {
 public:
  explicit Call(const Napi::CallbackInfo& info) : info_(info) {}

  Napi::Env env() const { return info_.Env(); }

  // The next argument, unchecked.
  Napi::Value value() { return info_[next_++]; }

  // Any number but NaN.
  double number();
  int integer(int min, int max);
  int size() { return integer(0, INT32_MAX); }
  bool flag();

  // A one-letter string from those allowed, such as LAPACK's "NTC".
  char letter(const char* allowed);

  // One number for a double; the real and the imaginary part for a Complex.
  template <class T>
  T scalar() {
    const double re = number();
    const double im = number();
    if constexpr (isComplex<T>)
      return {re, im};
    else
      return re;
  }

  // At least rows * cols values: an Int32Array for int, and a Float64Array for double and Complex.
  template <class T>
  T* array(int64_t rows, int64_t cols = 1) {
    static_assert(std::is_same_v<T, int> || std::is_same_v<T, double> || isComplex<T>);
    const napi_typedarray_type type = std::is_same_v<T, int> ? napi_int32_array : napi_float64_array;
    return static_cast<T*>(typedArray(type, rows, cols, isComplex<T> ? 2 : 1));
  }

  // As array, for one that is new and is about to be filled.
  template <class T>
  T* output(int64_t rows, int64_t cols = 1) {
    T* values = array<T>(rows, cols);
    preferHugePages(values, sizeof(T) * rows * cols);
    return values;
  }

  // As array, or nullptr for undefined.
  template <class T>
  T* optional(int64_t rows, int64_t cols = 1) {
    if (!info_[next_].IsUndefined()) return array<T>(rows, cols);
    ++next_;
    return nullptr;
  }

  // As array, for the iterative routines that could loop for ever on NaN or an infinity.
  template <class T>
  T* finite(int64_t rows, int64_t cols = 1) {
    T* values = array<T>(rows, cols);
    require(allFinite(values, rows * cols), "must be finite");
    return values;
  }

  // An Int32Array whose first `count` entries lie from min to max.
  const int* indices(int64_t count, int min, int max);

  // Refuses the argument that was read last.
  void require(bool condition, const char* complaint) const {
    if (!condition) refuse(complaint);
  }

 private:
  [[noreturn]] void refuse(const char* complaint) const;
  void* typedArray(napi_typedarray_type type, int64_t rows, int64_t cols, int width);

  const Napi::CallbackInfo& info_;
  size_t next_ = 0;
};

// A routine of the addon. It returns a number, such as LAPACK's info, or any JavaScript value.
class Body {
 public:
  Body(double (*body)(Call&)) : numeric_(body) {}
  Body(Napi::Value (*body)(Call&)) : general_(body) {}

  Napi::Value operator()(Call& call) const {
    return numeric_ ? Napi::Number::New(call.env(), numeric_(call)) : general_(call);
  }

 private:
  double (*numeric_)(Call&) = nullptr;
  Napi::Value (*general_)(Call&) = nullptr;
};

// Adds routines to the addon when it is loaded. Define one at namespace scope.
class Exports {
 public:
  struct Routine {
    const char* name;
    Body body;
  };
  struct Pair {
    const char* name;
    Body real;
    Body complex;
  };

  // As addon[group][name].
  Exports(const char* group, std::initializer_list<Routine> routines);
  // As addon.real[name] and addon.complex[name].
  Exports(std::initializer_list<Pair> pairs);
};

// The Pair of a routine that is a template over the scalar type.
#define REAL_AND_COMPLEX(name) \
  householder::Exports::Pair { #name, name<double>, name<householder::Complex> }

}  // namespace householder
