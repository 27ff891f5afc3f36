// The addon's entry point: publishes the routines that the other files have listed.
#include <new>
#include <vector>

#include "call.h"
#include "openblas.h"

namespace householder {
namespace {

struct Entry {
  const char* group;
  const char* name;
  Body body;
};

std::vector<Entry>& entries() {
  static std::vector<Entry> list;
  return list;
}

Napi::Error toError(Napi::Env env, const Entry& entry, const char* code, const char* message) {
  Napi::Error error = Napi::Error::New(env, std::string(entry.name) + ": " + message);
  error.Set("code", code);
  return error;
}

Napi::Value dispatch(const Napi::CallbackInfo& info) {
  const Entry& entry = *static_cast<const Entry*>(info.Data());
  try {
    Call call(info);
    return entry.body(call);
  } catch (const Napi::Error&) {
    throw;
  } catch (const Failure& failure) {
    throw toError(info.Env(), entry, failure.code, failure.what());
  } catch (const std::bad_alloc&) {
    throw toError(info.Env(), entry, "ERR_LIMIT", "out of memory");
  } catch (const std::length_error&) {
    throw toError(info.Env(), entry, "ERR_LIMIT", "out of memory");
  } catch (const std::exception& other) {
    throw toError(info.Env(), entry, "ERR_ENVIRONMENT", other.what());
  }
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  chooseKernel();
  for (Entry& entry : entries()) {
    if (!exports.HasOwnProperty(entry.group)) exports[entry.group] = Napi::Object::New(env);
    exports.Get(entry.group).As<Napi::Object>()[entry.name] = Napi::Function::New<dispatch>(env, entry.name, &entry);
  }
  return exports;
}

}  // namespace

Exports::Exports(const char* group, std::initializer_list<Routine> routines) {
  for (const Routine& routine : routines) entries().push_back({group, routine.name, routine.body});
}

Exports::Exports(std::initializer_list<Pair> pairs) {
  for (const Pair& pair : pairs) {
    entries().push_back({"real", pair.name, pair.real});
    entries().push_back({"complex", pair.name, pair.complex});
  }
}

NODE_API_MODULE(householder, initialize)

}  // namespace householder
