// An axis: the range that it covers, and its round ticks.
import { invalid } from '../../core/check.js';
import { ArgumentError, LimitError } from '../../core/errors.js';

/** How an axis or a colour bar is spaced. */
export type PlotScale = 'linear' | 'log';

export interface ScaleRequest {
  type?: PlotScale;
  range?: readonly [number, number];
  /** The share of the data's extent that is left free at each end. */
  padding?: number;
}

/** Ticks closer than this, relative to their size, could not be told apart. */
const NARROWEST = 1e-13;
const SMALLEST_SPAN = 1e-300;
/** A logarithmic axis no longer than this has ticks at 2 and 5 too. */
const FEW_DECADES = 2.5;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** The coordinate in which a scale is even. It is not finite where the scale cannot show the value. */
export const warp = (type: PlotScale | undefined, value: number): number =>
  type === 'log' ? Math.log10(value) : value;
export const unwarp = (type: PlotScale | undefined, value: number): number => (type === 'log' ? 10 ** value : value);

/** About `count` multiples of 1, 2 or 5 times a power of ten. */
function roundNumbers(low: number, high: number, count: number, leastStep = 0): number[] {
  const wanted = Math.max((high - low) / count, leastStep);
  const exponent = Math.floor(Math.log10(wanted));
  const leading = wanted / 10 ** exponent;
  const digit = leading > 7 ? 10 : leading > 3.2 ? 5 : leading > 1.4 ? 2 : 1;
  const step = digit * 10 ** exponent;
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, k) => Number(`${(first + k) * digit}e${exponent}`));
}

export class Scale {
  readonly type: PlotScale;
  /** The values at the two ends, in the order drawn. */
  readonly domain: readonly [number, number];
  readonly #start: number;
  readonly #span: number;

  /** Covers what it can show of `data`, unless a range was asked for. */
  constructor(where: string, name: string, request: ScaleRequest, data: readonly Float64Array[]) {
    const { type = 'linear', range, padding = 0 } = request;
    this.type = type;
    if (range && type === 'log' && !(range[0] > 0 && range[1] > 0)) {
      throw invalid(where, `${name}Range`, 'above 0 on a logarithmic scale', Math.min(...range));
    }
    this.domain = range ?? cover(where, name, type, padding, data);
    this.#start = warp(type, this.domain[0]);
    this.#span = warp(type, this.domain[1]) - this.#start;
    if (!Number.isFinite(this.#span)) throw new LimitError(`${where}: the extent of ${name} overflows; rescale it`);
    if (isNarrow(this.domain[0], this.domain[1])) {
      throw new ArgumentError(`${where}: ${name}Range is too narrow to draw: ${this.domain.join(' to ')}`);
    }
  }

  /** 0 at the start of the axis and 1 at its end. */
  fraction(value: number): number {
    return (warp(this.type, value) - this.#start) / this.#span;
  }

  valueAt(fraction: number): number {
    return unwarp(this.type, this.#start + fraction * this.#span);
  }

  ticks(count: number): number[] {
    const [low, high] = [Math.min(...this.domain), Math.max(...this.domain)];
    if (this.type === 'linear' || high < 10 * low) return roundNumbers(low, high, count);
    const [first, last] = [Math.log10(low), Math.log10(high)];
    if (Math.abs(this.#span) > FEW_DECADES)
      return roundNumbers(first, last, count, 1).map((power) => Number(`1e${power}`));
    const candidates = [0, 1, 2, 3].flatMap((k) => [1, 2, 5].map((d) => Number(`${d}e${Math.floor(first) + k}`)));
    return candidates.filter((tick) => tick >= low && tick <= high);
  }

  format(tick: number): string {
    const size = Math.max(Math.abs(this.domain[0]), Math.abs(this.domain[1]));
    const isExtreme = this.domain.some((end) => end < 1e-3 || end >= 1e5);
    if (this.type === 'log' && isExtreme && Math.abs(this.#span) > FEW_DECADES) {
      const power = String(Math.round(Math.log10(tick)));
      return `10${power.replace('-', '⁻').replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
    }
    const isPlain = tick === 0 || (size >= 1e-3 && size < 1e6);
    return (isPlain ? String(tick) : tick.toExponential().replace('+', '')).replaceAll('-', '−');
  }
}

function isNarrow(a: number, b: number): boolean {
  return Math.abs(b - a) <= Math.max(SMALLEST_SPAN, NARROWEST * Math.abs(a));
}

function cover(
  where: string,
  name: string,
  type: PlotScale,
  padding: number,
  data: readonly Float64Array[],
): [number, number] {
  const floor = type === 'log' ? 0 : -Infinity;
  let [low, high] = [Infinity, -Infinity];
  for (const values of data) {
    for (const value of values) {
      if (value > floor && value < low) low = value;
      if (value > floor && value > high && value < Infinity) high = value;
    }
  }
  if (low > high) {
    throw new ArgumentError(`${where}: nothing to draw: no ${name} value is finite${floor ? '' : ' and above 0'}`);
  }
  const [a, b] = [warp(type, low), warp(type, high)];
  const isConstant = isNarrow(low, high);
  if (!isConstant && padding === 0) return [low, high];
  const forConstant = type === 'log' ? 0.5 : Math.abs(a) > 100 * SMALLEST_SPAN ? Math.abs(a) / 10 : 1;
  const margin = isConstant ? forConstant : padding * (b - a);
  return [unwarp(type, a - margin) || (type === 'log' ? low : 0), unwarp(type, b + margin)];
}
