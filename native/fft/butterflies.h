// The passes of a mixed-radix FFT, on vectors of complex numbers. Part of kernel-body.h.

// One complex number in each lane.
struct Pack {
  Vector re, im;

  Pack() = default;
  FFT_INLINE Pack(Vector real, Vector imaginary) : re(real), im(imaginary) {}
  // GCC makes the implicit copies through the stack, 16 bytes at a time, which stalls the next wide load.
  FFT_INLINE Pack(const Pack& other) : re(other.re), im(other.im) {}
  FFT_INLINE void operator=(const Pack& other) { re = other.re, im = other.im; }
};

FFT_INLINE Pack operator+(const Pack& a, const Pack& b) { return {a.re + b.re, a.im + b.im}; }
FFT_INLINE Pack operator-(const Pack& a, const Pack& b) { return {a.re - b.re, a.im - b.im}; }
FFT_INLINE Pack operator*(const Pack& a, double b) { return {a.re * b, a.im * b}; }
FFT_INLINE Pack operator*(const Pack& a, const Pack& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
FFT_INLINE Pack rotate(const Pack& a, const double* w) {
  return {a.re * w[0] - a.im * w[1], a.re * w[1] + a.im * w[0]};
}
FFT_INLINE Pack plusI(const Pack& a, const Pack& b) { return {a.re - b.im, a.im + b.re}; }   // a + i b
FFT_INLINE Pack minusI(const Pack& a, const Pack& b) { return {a.re + b.im, a.im - b.re}; }  // a - i b

// The values of one butterfly, which is computed in place. The first butterfly of a run has no twiddles.
template <bool twiddled>
struct Wings {
  Pack* data;
  ptrdiff_t span;
  const double* twiddles;

  FFT_INLINE Pack operator[](int r) const { return data[r * span]; }
  FFT_INLINE void put(int r, const Pack& value) const {
    data[r * span] = twiddled && r > 0 ? rotate(value, twiddles + 2 * (r - 1)) : value;
  }
};

// Writes the four-point transform of a, b, c, d to the outputs first, first + step, and so on.
template <class W>
FFT_INLINE void putFour(const W& x, int first, int step, const Pack& a, const Pack& b, const Pack& c, const Pack& d) {
  const Pack evenSum = a + c, evenDifference = a - c, oddSum = b + d, oddDifference = b - d;
  x.put(first, evenSum + oddSum);
  x.put(first + step, minusI(evenDifference, oddDifference));
  x.put(first + 2 * step, evenSum - oddSum);
  x.put(first + 3 * step, plusI(evenDifference, oddDifference));
}

// Any odd radix. Pairing x[r] with x[radix - r] leaves only real multipliers, and a quarter of the work.
template <int capacity, class W>
FFT_INLINE void oddButterfly(const W& x, int radix, const double* roots) {
  const int half = radix / 2;
  Pack sums[capacity / 2], differences[capacity / 2];
  const Pack first = x[0];
  Pack total = first;
#pragma GCC unroll 3
  for (int r = 0; r < half; ++r) {
    const Pack low = x[r + 1], high = x[radix - 1 - r];
    sums[r] = low + high;
    differences[r] = low - high;
    total = total + sums[r];
  }
  x.put(0, total);
  for (int k = 1; k <= half; ++k) {
    Pack even = first + sums[0] * roots[2 * k], odd = differences[0] * roots[2 * k + 1];
    for (int r = 1, turn = k; r < half; ++r) {
      turn += turn + k < radix ? k : k - radix;
      even = even + sums[r] * roots[2 * turn];
      odd = odd + differences[r] * roots[2 * turn + 1];
    }
    x.put(k, plusI(even, odd));
    x.put(radix - k, minusI(even, odd));
  }
}

// The template's radix 0 stands for an odd one that is known only at run time.
template <int radix, class W>
FFT_INLINE void butterfly(const W& x, const Pass& pass) {
  if constexpr (radix == 2) {
    const Pack a = x[0], b = x[1];
    x.put(0, a + b);
    x.put(1, a - b);
  } else if constexpr (radix == 4) {
    putFour(x, 0, 1, x[0], x[1], x[2], x[3]);
  } else if constexpr (radix == 8) {
    constexpr double rootHalf = 0.70710678118654752440;
    const Pack d0 = x[0] - x[4], d1 = x[1] - x[5], d2 = x[2] - x[6], d3 = x[3] - x[7];
    putFour(x, 0, 2, x[0] + x[4], x[1] + x[5], x[2] + x[6], x[3] + x[7]);
    putFour(x, 1, 2, d0, minusI(d1, d1) * rootHalf, Pack{d2.im, -d2.re}, plusI(d3, d3) * -rootHalf);
  } else if constexpr (radix == 0) {
    oddButterfly<maxRadix>(x, pass.radix, pass.roots);
  } else {
    oddButterfly<radix>(x, radix, pass.roots);
  }
}

template <int radix>
void runPass(const Pass pass, Pack* data, int length) {
  const ptrdiff_t span = pass.span, size = radix ? radix : pass.radix;
  for (Pack* run = data; run < data + length; run += size * span) {
    butterfly<radix>(Wings<false>{run, span, nullptr}, pass);
    for (ptrdiff_t j = 1; j < span; ++j) {
      butterfly<radix>(Wings<true>{run + j, span, pass.twiddles + 2 * (size - 1) * j}, pass);
    }
  }
}

void runPass(const Pass& pass, Pack* data, int length) {
  switch (pass.radix) {
    case 2:
      return runPass<2>(pass, data, length);
    case 3:
      return runPass<3>(pass, data, length);
    case 4:
      return runPass<4>(pass, data, length);
    case 5:
      return runPass<5>(pass, data, length);
    case 7:
      return runPass<7>(pass, data, length);
    case 8:
      return runPass<8>(pass, data, length);
    default:
      return runPass<0>(pass, data, length);
  }
}

// A run longer than this is finished one part at a time, so that the later passes stay in the first-level cache.
constexpr int cachedLength = 16384 / sizeof(Pack);

void runPasses(const Pass* passes, int count, Pack* data, int length) {
  if (length > cachedLength && count > 1) {
    runPass(*passes, data, length);
    for (int r = 0; r < passes->radix; ++r) runPasses(passes + 1, count - 1, data + r * passes->span, passes->span);
  } else {
    for (int p = 0; p < count; ++p) runPass(passes[p], data, length);
  }
}
