// The sparse factorisations as JavaScript sees them: opaque handles whose memory V8 knows of.
#include <algorithm>
#include <functional>
#include <unordered_set>

#include "../call.h"
#include "factors.h"

namespace householder {
namespace {

// The orderings index a workspace of a few times the entries with 32 bits.
constexpr int MOST_ENTRIES = INT32_MAX / 16;

// The pattern is copied before it is checked, because another thread could change a shared buffer.
Pattern readPattern(Call& call) {
  Pattern pattern;
  const int n = pattern.size = call.integer(1, INT32_MAX - 1);
  const int* starts = call.array<int>(n + 1);
  pattern.starts.assign(starts, starts + n + 1);
  call.require(pattern.starts[0] == 0 && std::is_sorted(pattern.starts.begin(), pattern.starts.end()),
               "must ascend from 0");
  if (std::max(n, pattern.starts[n]) > MOST_ENTRIES) throw Failure::limit("the matrix is too large for 32-bit indices");
  const int* indices = call.array<int>(pattern.starts[n]);
  pattern.indices.assign(indices, indices + pattern.starts[n]);
  for (int j = 0; j < n; ++j) {
    for (int k = pattern.starts[j], previous = -1; k < pattern.starts[j + 1]; previous = pattern.indices[k++]) {
      call.require(pattern.indices[k] > previous && pattern.indices[k] < n, "must ascend within each column");
    }
  }
  return pattern;
}

struct Handle {
  std::unique_ptr<Factors> factors;
  int64_t size = 0, entries = 0, width = 1;
  bool ready = false;
  int64_t reportedBytes = 0;
  napi_ref weak = nullptr;
};

constexpr napi_type_tag HANDLE_TAG = {0x686f757365686f6cULL, 0x7370617273650001ULL};
constexpr int64_t BYTES_BETWEEN_SWEEPS = 1 << 24;

// Each JavaScript environment has a thread of its own.
thread_local std::unordered_set<Handle*> handles;
thread_local int64_t bytesSinceSweep = 0;

void report(napi_env env, Handle& handle) {
  // Beside the factors there are up to two copies of the matrix and a dozen arrays of indices.
  const int64_t stored = handle.factors ? handle.factors->nonZeros() + 2 * handle.entries + 6 * handle.size : 0;
  const int64_t change = stored * (8 * handle.width + 4) - handle.reportedBytes;
  handle.reportedBytes += change;
  bytesSinceSweep += std::max<int64_t>(change, 0);
  int64_t total = 0;
  napi_adjust_external_memory(env, change, &total);
}

void empty(napi_env env, Handle& handle) {
  handle.factors.reset();
  handle.ready = false;
  handles.erase(&handle);
  report(env, handle);
}

// Finalisers wait for the event loop, which a long computation never reaches. Weak references are cleared at once.
void sweep(napi_env env) {
  if (bytesSinceSweep < BYTES_BETWEEN_SWEEPS) return;
  bytesSinceSweep = 0;
  for (Handle* handle : std::vector<Handle*>(handles.begin(), handles.end())) {
    napi_value value = nullptr;
    if (napi_get_reference_value(env, handle->weak, &value) == napi_ok && !value) empty(env, *handle);
  }
}

Handle& readHandle(Call& call) {
  const Napi::Value value = call.value();
  call.require(value.IsExternal() && value.As<Napi::External<Handle>>().CheckTypeTag(&HANDLE_TAG), "must be a handle");
  return *value.As<Napi::External<Handle>>().Data();
}

double order(Call& call) {
  const bool symmetric = call.flag();
  const Pattern pattern = readPattern(call);
  (symmetric ? orderByMinimumDegree : orderColumns)(pattern, call.array<int>(pattern.size));
  return 0;
}

Napi::Value analyze(Call& call) {
  const bool cholesky = call.flag(), complex = call.flag();
  const Pattern pattern = readPattern(call);
  const int limit = call.integer(1 << 16, INT32_MAX);
  sweep(call.env());
  auto owned = std::make_unique<Handle>();
  owned->factors = (cholesky ? analyzeCholesky : analyzeLu)(pattern, complex, limit);
  owned->size = pattern.size;
  owned->entries = pattern.indices.size();
  owned->width = complex ? 2 : 1;
  const auto external = Napi::External<Handle>::New(call.env(), owned.get(), [](Napi::Env env, Handle* finished) {
    const std::unique_ptr<Handle> handle(finished);
    empty(env, *handle);
    if (handle->weak) napi_delete_reference(env, handle->weak);
  });
  Handle& handle = *owned.release();
  external.TypeTag(&HANDLE_TAG);
  if (napi_create_reference(call.env(), external, 0, &handle.weak) == napi_ok) handles.insert(&handle);
  report(call.env(), handle);
  return external;
}

// The number of entries in the factors, or -1 if the factorisation failed.
double factor(Call& call) {
  Handle& handle = readHandle(call);
  call.require(handle.factors != nullptr, "has been released");
  const double* values = call.finite<double>(handle.entries, handle.width);
  const double threshold = call.number();
  handle.ready = false;
  handle.ready = handle.factors->factor(values, threshold);
  report(call.env(), handle);
  return handle.ready ? static_cast<double>(handle.factors->nonZeros()) : -1;
}

double solve(Call& call) {
  Handle& handle = readHandle(call);
  call.require(handle.ready, "holds no factors");
  const bool adjoint = call.flag();
  handle.factors->solve(call.array<double>(handle.size, handle.width), adjoint);
  return 0;
}

double release(Call& call) {
  empty(call.env(), readHandle(call));
  return 0;
}

const Exports exports{
    "sparse", {{"order", order}, {"analyze", analyze}, {"factor", factor}, {"solve", solve}, {"release", release}}};

}  // namespace
}  // namespace householder
