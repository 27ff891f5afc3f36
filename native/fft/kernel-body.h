// The kernels that kernels.h describes. A source file includes this inside an unnamed namespace, after defining
// `Vector` (of doubles), `lanes`, and how `gather` and `scatter` move one complex number between each lane and memory.

#include "butterflies.h"

// Where each lane's line is. Lanes beyond the last line repeat it, so a part-filled vector needs no code of its own:
// `scatter` writes the lowest lane last, which leaves the true value in place.
struct Offsets {
  ptrdiff_t at[lanes];

  FFT_INLINE Offsets(ptrdiff_t first, ptrdiff_t count, ptrdiff_t stride) {
    for (int l = 0; l < lanes; ++l) at[l] = (first + l < count ? first + l : count - 1) * stride;
  }
};

FFT_INLINE Pack load(const double* base, const Offsets& offsets, bool swap = false) {
  Vector first, second;
  gather(base, offsets.at, first, second);
  return swap ? Pack{second, first} : Pack{first, second};
}

FFT_INLINE void store(double* base, const Offsets& offsets, const Pack& z, bool swap = false) {
  scatter(base, offsets.at, swap ? z.im : z.re, swap ? z.re : z.im);
}

// The twiddles of one vector of lines.
struct LineTwiddles {
  const Pack* near;
  const double* far;

  FFT_INLINE LineTwiddles(const Twiddles& table, int line, ptrdiff_t length)
      : near(reinterpret_cast<const Pack*>(table.near) + line % table.period / lanes * length),
        far(line < table.period ? nullptr : table.far + 2 * (line / table.period) * length) {}

  FFT_INLINE Pack apply(const Pack& z, ptrdiff_t k) const {
    return far ? rotate(z * near[k], far + 2 * k) : z * near[k];
  }
};

// Rows that are far apart defeat the processor's own prefetching, so they are requested this many ahead.
constexpr int rowsAhead = 8;

// Loads `vectors` full vectors of adjacent lines, a row at a time.
void loadRows(const Sweep& job, int line, int vectors, Pack* work) {
  const ptrdiff_t length = job.schedule.length, step = job.from.step;
  const Offsets offsets(0, lanes, 2);
  const bool swap = job.swapIn;
  const double* row = job.in + 2 * ptrdiff_t{line};
  for (ptrdiff_t j = 0; j < length; ++j, row += step) {
    const double* ahead = j + rowsAhead < length ? row + rowsAhead * step : row;
    for (int v = 0; v < vectors; ++v) {
      __builtin_prefetch(ahead + 2 * lanes * (v + 1) - 1);
      work[v * (length + 1) + j] = load(row + 2 * lanes * v, offsets, swap);
    }
    __builtin_prefetch(ahead);
  }
}

void storeRows(const Sweep& job, int line, int vectors, const Pack* work) {
  const ptrdiff_t length = job.schedule.length, step = job.to.step;
  const Offsets offsets(0, lanes, 2);
  const int* position = job.schedule.position;
  const double scale = job.scale;
  const bool swap = job.swapOut;
  double* row = job.out + 2 * ptrdiff_t{line};
  for (ptrdiff_t k = 0; k < length; ++k, row += step) {
    const double* ahead = k + rowsAhead < length ? row + rowsAhead * step : row;
    const Pack* source = work + position[k];
    for (int v = 0; v < vectors; ++v) {
      __builtin_prefetch(ahead + 2 * lanes * (v + 1) - 1, 1);
      store(row + 2 * lanes * v, offsets, source[v * (length + 1)] * scale, swap);
    }
    __builtin_prefetch(ahead, 1);
  }
}

void loadLines(const Sweep& job, int line, Pack* work) {
  const ptrdiff_t length = job.schedule.length, step = job.from.step;
  const Offsets offsets(line, job.count, job.from.line);
  const double* in = job.in;
  const bool swap = job.swapIn;
  for (ptrdiff_t j = 0; j < length; ++j) work[j] = load(in + j * step, offsets, swap);
}

void storeLines(const Sweep& job, int line, const Pack* work) {
  const ptrdiff_t length = job.schedule.length, step = job.to.step;
  const Offsets offsets(line, job.count, job.to.line);
  const int* position = job.schedule.position;
  double* out = job.out;
  if (job.twiddles.near) {
    const LineTwiddles twiddles(job.twiddles, line, length);
    for (ptrdiff_t k = 0; k < length; ++k) store(out + k * step, offsets, twiddles.apply(work[position[k]], k));
  } else {
    const double scale = job.scale;
    const bool swap = job.swapOut;
    for (ptrdiff_t k = 0; k < length; ++k) store(out + k * step, offsets, work[position[k]] * scale, swap);
  }
}

void sweep(const Sweep& job) {
  const Schedule& schedule = job.schedule;
  Pack* work = reinterpret_cast<Pack*>(job.work);
  for (int line = 0; line < job.count;) {
    const int full = (job.count - line) / lanes;
    const int vectors = full == 0 ? 1 : full < job.vectors ? full : job.vectors;
    const bool loadsRows = vectors > 1 && job.from.line == 2;
    const bool storesRows = vectors > 1 && job.to.line == 2 && !job.twiddles.near;
    if (loadsRows) loadRows(job, line, vectors, work);
    for (int v = 0; v < vectors; ++v) {
      Pack* data = work + v * (ptrdiff_t{schedule.length} + 1);
      if (!loadsRows) loadLines(job, line + v * lanes, data);
      runPasses(schedule.passes, schedule.passCount, data, schedule.length);
      if (!storesRows) storeLines(job, line + v * lanes, data);
    }
    if (storesRows) storeRows(job, line, vectors, work);
    line += vectors * lanes;
  }
}

// Loads two vectors of adjacent real lines, as the real and the imaginary parts.
void loadRealLines(const Sweep& job, int line, Pack* work) {
  const ptrdiff_t length = job.schedule.length, step = job.from.step;
  const int present = job.count - line;
  const double* row = job.in + line;
  for (ptrdiff_t j = 0; j < length; ++j, row += step) {
    if (present >= 2 * lanes) {
      __builtin_memcpy(&work[j].re, row, sizeof(Vector));
      __builtin_memcpy(&work[j].im, row + lanes, sizeof(Vector));
      continue;
    }
    double padded[2 * lanes] = {};
    for (int l = 0; l < present; ++l) padded[l] = row[l];
    __builtin_memcpy(&work[j].re, padded, sizeof(Vector));
    __builtin_memcpy(&work[j].im, padded + lanes, sizeof(Vector));
  }
}

void sweepReal(const Sweep& job) {
  const Schedule& schedule = job.schedule;
  const int length = schedule.length;
  Pack* work = reinterpret_cast<Pack*>(job.work);
  for (int line = 0; line < job.count; line += 2 * lanes) {
    loadRealLines(job, line, work);
    runPasses(schedule.passes, schedule.passCount, work, length);
    for (int part = 0; part < 2 && line + part * lanes < job.count; ++part) {
      const Offsets offsets(line + part * lanes, job.count, job.to.line);
      const LineTwiddles twiddles(job.twiddles, line + part * lanes, length);
      for (ptrdiff_t k = 0; 2 * k < length; ++k) {
        const Pack a = work[schedule.position[k]], b = work[schedule.position[k == 0 ? 0 : length - k]];
        const Pack doubled = part == 0 ? Pack{a.re + b.re, a.im - b.im} : Pack{a.im + b.im, b.re - a.re};
        store(job.out + k * job.to.step, offsets, twiddles.apply(doubled, k));
      }
    }
  }
}

void multiply(const double* a, const double* b, double* out, int count, bool swapIn, bool swapOut, double scale) {
  const auto step = [&](ptrdiff_t k, const Offsets& at) __attribute__((always_inline)) {
    store(out + 2 * k, at, load(a + 2 * k, at, swapIn) * load(b + 2 * k, at) * scale, swapOut);
  };
  ptrdiff_t k = 0;
  for (; k + lanes <= count; k += lanes) step(k, Offsets(0, lanes, 2));
  if (k < count) step(k, Offsets(0, count - k, 2));
}

void fold(const double* in, double* out, int half, const double* roots, bool backward, double scale) {
  const double sign = backward ? -1 : 1;
  const auto step = [&](ptrdiff_t k, ptrdiff_t count) __attribute__((always_inline)) {
    const Offsets rising(0, count, 2), falling(0, count, -2);
    const Pack a = load(in + 2 * k, rising), b = load(in + 2 * (half - k), falling), w = load(roots + 2 * k, rising);
    const Pack even{a.re + b.re, a.im - b.im};
    const Pack odd = Pack{a.re - b.re, a.im + b.im} * Pack{w.re, w.im * sign};
    store(out + 2 * (half - k), falling, Pack{even.re - odd.re, odd.im - even.im} * scale);
    store(out + 2 * k, rising, (even + odd) * scale);
  };
  const ptrdiff_t end = half / 2 + 1;
  ptrdiff_t k = 1;
  for (; k + lanes <= end; k += lanes) step(k, lanes);
  if (k < end) step(k, end - k);
}
