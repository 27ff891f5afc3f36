#include "call.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "vectorize.h"

namespace householder {

VECTORIZED bool allFinite(const double* values, int64_t count) {
  double zero = 0;  // x * 0 is NaN unless x is finite.
#pragma omp simd reduction(+ : zero)
  for (int64_t i = 0; i < count; ++i) zero += values[i] * 0;
  return zero == 0;
}

void Call::refuse(const char* complaint) const {
  throw Failure::argument("argument " + std::to_string(next_) + " " + complaint);
}

double Call::number() {
  double x = 0;
  require(napi_get_value_double(env(), value(), &x) == napi_ok && !std::isnan(x), "must be a number");
  return x;
}

int Call::integer(int min, int max) {
  const double x = number();
  require(x >= min && x <= max && x == static_cast<int>(x), "must be an integer in range");
  return static_cast<int>(x);
}

bool Call::flag() {
  bool x = false;
  require(napi_get_value_bool(env(), value(), &x) == napi_ok, "must be a boolean");
  return x;
}

char Call::letter(const char* allowed) {
  char text[3] = {};
  size_t length = 0;
  const bool isString = napi_get_value_string_latin1(env(), value(), text, sizeof text, &length) == napi_ok;
  require(isString && length == 1 && text[0] && std::strchr(allowed, text[0]), "must be one of the allowed letters");
  return text[0];
}

void* Call::typedArray(napi_typedarray_type type, int64_t rows, int64_t cols, int width) {
  napi_typedarray_type found{};
  size_t length = 0;
  void* data = nullptr;
  const bool isTyped = napi_get_typedarray_info(env(), value(), &found, &length, &data, nullptr, nullptr) == napi_ok;
  require(isTyped && found == type, type == napi_int32_array ? "must be an Int32Array" : "must be a Float64Array");
  const double needed = static_cast<double>(rows) * static_cast<double>(cols) * width;
  require(rows >= 0 && cols >= 0 && needed <= static_cast<double>(length), "is too short");
  if (needed > INT32_MAX) throw Failure::limit("an array is too long for 32-bit indices");
  // An empty array may have no address, and nullptr is kept to mean an absent one.
  static Complex empty;
  return length == 0 ? &empty : data;
}

const int* Call::indices(int64_t count, int min, int max) {
  const int* values = array<int>(count);
  require(std::all_of(values, values + count, [=](int i) { return i >= min && i <= max; }),
          "has an index out of range");
  return values;
}

}  // namespace householder
