// The full convolution of two lines, term by term or by the overlap–add method.
import { exponentOf, powerOfTwo, scaleByPowerOfTwo } from '../core/float.js';
import { allocate } from '../core/memory.js';
import { maxAbs } from '../core/vector.js';
import { fourierStep } from './fourier.js';
import { nextFastLength } from './frequencies.js';
import { Kind, transformAxis } from './native.js';

/** The plain sum is the quicker up to this many terms in each output, or this many in all. */
const DIRECT_TERMS = 16;
const DIRECT_PRODUCTS = 2 ** 13;

/** A block is this many times the shorter line, so that little of it is padding, and long enough to repay a call. */
const BLOCK_RATIO = 8;
const SHORTEST_BLOCK = 2048;

/** Data within this many binary orders of 1 cannot overflow or underflow in the product of two spectra. */
const SAFE_EXPONENT = 400;

function addDirect(long: Float64Array, short: Float64Array, complex: boolean, out: Float64Array): void {
  for (let j = 0; j < short.length; j += complex ? 2 : 1) {
    const re = short[j];
    const im = complex ? short[j + 1] : 0;
    if (re === 0 && im === 0) continue;
    if (!complex) for (let i = 0; i < long.length; i++) out[i + j] += long[i] * re;
    else {
      for (let i = 0; i < long.length; i += 2) {
        out[i + j] += long[i] * re - long[i + 1] * im;
        out[i + j + 1] += long[i] * im + long[i + 1] * re;
      }
    }
  }
}

/** The line, divided by a power of two if its size is extreme, and that power's exponent. */
function normalized(line: Float64Array): [Float64Array, number] {
  const largest = maxAbs(line);
  const exponent = largest === 0 ? 0 : Math.min(Math.max(exponentOf(largest), -1022), 1022);
  if (Math.abs(exponent) < SAFE_EXPONENT) return [line, 0];
  const factor = powerOfTwo(-exponent);
  return [line.map((value) => value * factor), exponent];
}

function addByBlocks(
  where: string,
  long: Float64Array,
  short: Float64Array,
  complex: boolean,
  out: Float64Array,
): void {
  const width = complex ? 2 : 1;
  const wanted = Math.min(out.length / width, Math.max((BLOCK_RATIO * short.length) / width, SHORTEST_BLOCK));
  const n = 2 * nextFastLength(Math.ceil(wanted / 2));
  const shape = [n];
  const kind = complex ? Kind.complex : Kind.real;
  const [forward, backward] = [false, true].map((direction) => fourierStep(kind, direction, 'backward', n));
  const block = allocate(where, n * width);
  const [filter, spectrum] = [0, 1].map(() => allocate(where, complex ? 2 * n : n + 2));
  block.set(short);
  transformAxis(where, forward, shape, 0, block, filter, true);
  const stride = block.length - short.length + width;
  for (let start = 0; start < long.length; start += stride) {
    const part = long.subarray(start, start + stride);
    block.fill(0, part.length).set(part);
    transformAxis(where, forward, shape, 0, block, spectrum, start === 0);
    for (let k = 0; k < spectrum.length; k += 2) {
      const re = spectrum[k];
      spectrum[k] = re * filter[k] - spectrum[k + 1] * filter[k + 1];
      spectrum[k + 1] = re * filter[k + 1] + spectrum[k + 1] * filter[k];
    }
    transformAxis(where, backward, shape, 0, spectrum, block);
    const count = part.length + short.length - width;
    for (let i = 0; i < count; i++) out[start + i] += block[i];
  }
}

/** Convolves finite lines that are both real, or both interleaved complex. */
export function convolveLines(
  where: string,
  a: Float64Array,
  b: Float64Array,
  complex: boolean,
  method: 'auto' | 'direct' | 'fft',
): Float64Array {
  const [long, short] = a.length >= b.length ? [a, b] : [b, a];
  const out = allocate(where, long.length + short.length - (complex ? 2 : 1));
  const isSmall = short.length <= DIRECT_TERMS || long.length * short.length <= DIRECT_PRODUCTS;
  if (method === 'direct' || (method === 'auto' && isSmall)) {
    addDirect(long, short, complex, out);
    return out;
  }
  const [[signal, signalExponent], [filter, filterExponent]] = [normalized(long), normalized(short)];
  addByBlocks(where, signal, filter, complex, out);
  const exponent = signalExponent + filterExponent;
  return exponent === 0 ? out : out.map((value) => scaleByPowerOfTwo(value, exponent));
}
