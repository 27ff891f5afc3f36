// The bridge to native/fft, which transforms an array along one axis.
import { nativeRoutines } from '../core/addon.js';
import { LimitError } from '../core/errors.js';
import { checkMemory } from '../core/memory.js';

/** The kinds of transform. The cosine and sine transforms of type t are `Kind.cosine + t` and `Kind.sine + t`. */
export const Kind = { complex: 0, real: 1, cosine: 1, sine: 5 } as const;

/** The state of the calling thread's FFT. */
export interface FftInfo {
  /** The instruction set in use. */
  kernel: 'avx2' | 'portable';
  /** The number of cached plans, at most 32. */
  plans: number;
  /** The memory that they hold, at most 256 MiB. */
  bytes: number;
}

interface Routines {
  transform(
    kind: number,
    backward: boolean,
    orthogonal: boolean,
    scale: number,
    outer: number,
    n: number,
    inner: number,
    input: Float64Array,
    output: Float64Array,
    isFresh: boolean,
  ): void;
  /** Empties the plan cache, and chooses between the portable kernels and the best that the processor has. */
  reset(portable: boolean): void;
  describe(): FftInfo;
}

export const native = nativeRoutines<Routines>('fft');

const MAX_POINTS = 2 ** 29;

/** Bounds on the bytes of tables and scratch for each point of a line, without and with Bluestein's padding. */
const PLAN_BYTES = 64;
const PADDED_PLAN_BYTES = 256;

/** What to do along an axis. */
export interface Step {
  kind: number;
  /** The positive exponent; for real data, from the half spectrum. Cosine and sine transforms ignore it. */
  backward: boolean;
  /** The end terms of cosine and sine transforms are weighted for orthogonality. */
  orthogonal: boolean;
  scale: number;
}

function isSmooth(n: number): boolean {
  for (const prime of [2, 3, 5, 7, 11, 13]) while (n % prime === 0) n /= prime;
  return n === 1;
}

/**
 * Transforms a row-major array along `axis`. `shape` counts samples, so it is that of the real side of a real
 * transform. `output` may be `input` itself, but may not overlap it otherwise. `isFresh` says that it was just made.
 */
export function transformAxis(
  where: string,
  { kind, backward, orthogonal, scale }: Step,
  shape: readonly number[],
  axis: number,
  input: Float64Array,
  output: Float64Array,
  isFresh = false,
): void {
  const n = shape[axis];
  if (n > MAX_POINTS) throw new LimitError(`${where}: a transform has at most ${MAX_POINTS} points, got ${n}`);
  if (n > 2 ** 19) {
    const inner = kind === Kind.cosine + 1 ? n - 1 : kind === Kind.sine + 1 ? n + 1 : n;
    const perPoint = !isSmooth(inner) ? PADDED_PLAN_BYTES : kind > Kind.real ? PLAN_BYTES : 0;
    checkMemory(where, input.byteLength + output.byteLength + perPoint * n);
  }
  let outer = 1;
  let inner = 1;
  for (let k = 0; k < axis; k++) outer *= shape[k];
  for (let k = axis + 1; k < shape.length; k++) inner *= shape[k];
  native().transform(kind, backward, orthogonal, scale, outer, n, inner, input, output, isFresh);
}

/**
 * The instruction set and the plan cache of the calling thread. Tables for a length are made on its first use and
 * kept, so there is nothing to prepare.
 *
 * @example
 * fftInfo().plans <= 32; // true
 */
export function fftInfo(): FftInfo {
  return native().describe();
}
