// The exception by which a routine fails. The loader turns its code into one of the library's error classes.
#pragma once

#include <stdexcept>
#include <string>

namespace householder {

struct Failure : std::runtime_error {
  Failure(const char* code, const std::string& message) : std::runtime_error(message), code(code) {}

  static Failure argument(const std::string& message) { return {"ERR_ARGUMENT", message}; }
  static Failure limit(const std::string& message) { return {"ERR_LIMIT", message}; }

  const char* code;
};

}  // namespace householder
