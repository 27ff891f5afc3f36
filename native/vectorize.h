// VECTORIZED compiles a function for AVX2 as well as for the baseline, and the loader picks what the processor has.
// WITH_FMA does the same for the fused multiply-add.
#pragma once

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define VECTORIZED __attribute__((target_clones("avx2", "default")))
#define WITH_FMA __attribute__((target_clones("fma", "default")))
#else
#define VECTORIZED
#define WITH_FMA
#endif
