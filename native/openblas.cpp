#include "openblas.h"

#include <cblas.h>
#include <pthread.h>
#include <strings.h>

#include <array>
#include <cstring>
#include <exception>
#include <mutex>
#include <shared_mutex>
#include <vector>

#include "call.h"

extern "C" {
char* __real_getenv(const char* name);
double __real_dlamch_(const char* letter, size_t length);
// Present when OpenBLAS has a pool of POSIX threads.
__attribute__((weak)) int gotoblas_pthread(int count, void (*run)(void*), void* arguments, int stride);
// Present when OpenBLAS holds kernels for many processors.
__attribute__((weak)) void gotoblas_dynamic_init();
__attribute__((weak)) void gotoblas_dynamic_quit();
}

namespace householder {
namespace {

constexpr const char* kernelVariable = "OPENBLAS_CORETYPE";
const char* kernelAnswer = nullptr;
std::shared_mutex threadCountLock;

const char* bestKernel() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512dq")) {
    return "SkylakeX";
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return "Haswell";
  if (__builtin_cpu_supports("avx")) return "Sandybridge";
#endif
  return nullptr;
}

bool isFallback(const char* kernel) {
  for (const char* fallback : {"Katmai", "Prescott", "Barcelona", "Unknown"}) {
    if (strcasecmp(kernel, fallback) == 0) return true;
  }
  return false;
}

size_t stackLeft() {
  thread_local const uintptr_t limit = [] {
    pthread_attr_t attributes;
    void* lowest = nullptr;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return UINTPTR_MAX;
    pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
    return reinterpret_cast<uintptr_t>(lowest);
  }();
  const auto here = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  return here > limit ? here - limit : 0;
}

int runOnNewThread(const std::function<int()>& work) {
  struct Job {
    const std::function<int()>& work;
    int result;
    std::exception_ptr failure;
  } job{work, 0, nullptr};
  const auto run = [](void* address) -> void* {
    Job& job = *static_cast<Job*>(address);
    try {
      job.result = job.work();
    } catch (...) {
      job.failure = std::current_exception();
    }
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, static_cast<size_t>(Stack::deep));
  const int status = pthread_create(&thread, &attributes, run, &job);
  pthread_attr_destroy(&attributes);
  if (status != 0) throw Failure::limit(std::string("cannot start a thread: ") + std::strerror(status));
  pthread_join(thread, nullptr);
  if (job.failure) std::rethrow_exception(job.failure);
  return job.result;
}

Napi::Value describe(Call& call) {
  Napi::Object info = Napi::Object::New(call.env());
  info["config"] = openblas_get_config();
  info["kernel"] = openblas_get_corename();
  info["threads"] = openblas_get_num_threads();
  return info;
}

double setThreads(Call& call) {
  const int count = call.integer(1, 1024);
  const std::unique_lock lock(threadCountLock);
  openblas_set_num_threads(count);
  return openblas_get_num_threads();
}

const Exports exports("openblas", {{"describe", describe}, {"setThreads", setThreads}});

}  // namespace

void chooseKernel() {
  static std::once_flag once;
  std::call_once(once, [] {
    // A kernel that the user has named always stands: some processors need one for correct results.
    if (__real_getenv(kernelVariable) || !gotoblas_dynamic_init || !isFallback(openblas_get_corename())) return;
    kernelAnswer = bestKernel();
    if (!kernelAnswer) return;
    gotoblas_dynamic_quit();
    gotoblas_dynamic_init();
  });
}

int compute(const std::function<int()>& work, Stack stack) {
  const std::shared_lock lock(threadCountLock);
  return stackLeft() >= static_cast<size_t>(stack) ? work() : runOnNewThread(work);
}

int threadCount() { return gotoblas_pthread ? openblas_get_num_threads() : 1; }

void inParallel(int count, const std::function<void(int)>& part) {
  if (count == 1) return part(0);
  struct Job {
    const std::function<void(int)>& part;
    int index;
  };
  std::vector<Job> jobs;
  for (int index = 0; index < count; ++index) jobs.push_back({part, index});
  const auto run = [](void* job) { static_cast<Job*>(job)->part(static_cast<Job*>(job)->index); };
  gotoblas_pthread(count, run, jobs.data(), sizeof(Job));
}

}  // namespace householder

// The linker sends OpenBLAS's calls here, so it can be told a kernel with no change to the process's environment.
extern "C" const char* __wrap_getenv(const char* name) {
  const bool isAnswered = householder::kernelAnswer && std::strcmp(name, householder::kernelVariable) == 0;
  return isAnswered ? householder::kernelAnswer : __real_getenv(name);
}

// OpenBLAS would stop its threads before every fork, even in the middle of another thread's call. Node forks only to
// exec, so the handler is not needed.
extern "C" int __wrap_pthread_atfork(void (*)(), void (*)(), void (*)()) { return 0; }

// LAPACK's innermost routines ask for the machine's constants by letter, and each answer takes up to ten more calls.
extern "C" double __wrap_dlamch_(const char* letter, size_t) {
  constexpr int caseless = 31;
  static const auto answers = [] {
    std::array<double, caseless + 1> table{};
    for (char name = 'A'; name <= 'Z'; ++name) table[name & caseless] = __real_dlamch_(&name, 1);
    return table;
  }();
  return answers[*letter & caseless];
}

// LAPACK's own handler prints, or stops the process. The negative info that goes with it is checked instead.
extern "C" int xerbla_(char*, blasint*, blasint) { return 0; }
