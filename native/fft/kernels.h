// The vector kernels of the FFT. They run several transforms side by side, one in each lane of a vector, so a butterfly
// needs no shuffles. kernel-body.h defines them, and is compiled once for each instruction set.
#pragma once

#include <cstddef>

namespace householder::fft {

// The largest prime that has a butterfly. A length with a larger factor goes to Bluestein's algorithm.
constexpr int maxRadix = 113;

// One decimation in frequency: each run of radix * span values becomes `radix` runs of `span`.
struct Pass {
  int radix;
  int span;
  const double* twiddles;  // exp(-2 pi i j r / (radix * span)) for each j < span and 0 < r < radix
  const double* roots;     // exp(-2 pi i r / radix) for r < radix
};

// The passes of one length. They work in place, and leave output k at position[k].
struct Schedule {
  int length;
  int passCount;
  const Pass* passes;
  const int* position;
};

// Value j of line l is at j * step + l * line, counted in doubles.
struct Layout {
  ptrdiff_t step;
  ptrdiff_t line;
};

// The factors exp(-2 pi i k l / n) for output k of line l, with l split into a multiple of `period` and a remainder.
struct Twiddles {
  int period = 0;                // A multiple of the number of lanes.
  const double* near = nullptr;  // For each vector of remainders and each k: real parts, then imaginary parts.
  const double* far = nullptr;   // For each multiple and each k.
};

// Transforms of `count` lines. Swapping real and imaginary parts before and after gives the backward transform.
struct Sweep {
  Schedule schedule;
  int count;
  const double* in;
  Layout from;
  bool swapIn;
  double* out;
  Layout to;
  bool swapOut;
  double scale;       // Applied if there are no twiddles.
  Twiddles twiddles;  // Optional.
  int vectors;        // How many vectors of lines to move at once, so that a row is read in whole cache lines.
  double* work;       // Room for those, each of length + 1 values, aligned to a cache line.
};

struct Kernels {
  const char* name;
  int lanes;
  void (*sweep)(const Sweep&);
  // For real lines of odd length, two to a lane: stores the first (length + 1) / 2 outputs, twiddled and doubled.
  void (*sweepReal)(const Sweep&);
  // out = scale * a * b for `count` complex numbers, with the parts of `a` or of the product swapped on request.
  void (*multiply)(const double* a, const double* b, double* out, int count, bool swapIn, bool swapOut, double scale);
  // Converts between the transform of `half` complex numbers and that of the same 2 * half real ones, for the outputs
  // from 1 to half - 1. `roots` holds -i exp(-pi i k / half).
  void (*fold)(const double* in, double* out, int half, const double* roots, bool backward, double scale);
};

const Kernels& portableKernels();

// nullptr unless the processor has AVX2 and FMA.
const Kernels* avx2Kernels();

}  // namespace householder::fft
