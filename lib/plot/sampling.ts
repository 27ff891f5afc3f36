// Samples a function for drawing: chords are halved until they lie on the curve, and jumps and poles become gaps.
import { takeNumber } from '../core/callback.js';
import { invalid, isObject } from '../core/check.js';
import { type PlotScale, unwarp, warp } from './figure/scale.js';
import type { Series } from './figure/series.js';

/** A function of one variable, or anything that has `at(x)`, such as a spline or a polynomial fit. */
export type Curve = ((x: number) => number) | { at(x: number): number };

export function toCurve(where: string, name: string, value: unknown): (x: number) => number {
  if (typeof value === 'function') return (x) => takeNumber(where, name, (value as (x: number) => unknown)(x));
  if (isObject(value) && typeof value.at === 'function' && !('length' in value)) {
    return (x) => takeNumber(where, `${name}.at`, (value as { at(x: number): unknown }).at(x));
  }
  throw invalid(where, name, 'a function, or an object with at(x)', value);
}

const FIRST_CHORDS = 400;
const MAX_HALVINGS = 16;
const MAX_SAMPLES = 50_000;
// These three are in units of the curve's typical height.
const CHORD_TOLERANCE = 1e-3;
const LEAST_JUMP = 0.02;
const POLE_HEIGHT = 20;
/** The share of the samples at each extreme that does not count as typical. */
const TAIL = 0.03;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

interface Sample {
  x: number;
  y: number;
  /** y along its axis. */
  level: number;
  /** Whether the chord to the next sample may still be off the curve. */
  isOpen: boolean;
}

/** The band that holds most of the curve. */
function typicalBand(samples: readonly Sample[]): [number, number] {
  const levels = Float64Array.from(samples, ({ level }) => level)
    .filter(Number.isFinite)
    .sort();
  const skipped = Math.floor(TAIL * levels.length);
  const [low, high] = [levels[skipped], levels[levels.length - 1 - skipped]];
  return low < high ? [low, high] : [levels[0], levels[levels.length - 1]];
}

export function sampleCurve(
  f: (x: number) => number,
  [a, b]: readonly [number, number],
  { xScale, yScale }: { xScale?: PlotScale; yScale?: PlotScale },
): Pick<Series, 'x' | 'y' | 'extent'> {
  const between = (from: number, to: number, t: number): number =>
    unwarp(xScale, (1 - t) * warp(xScale, from) + t * warp(xScale, to));
  const sample = (x: number): Sample => {
    const y = f(x);
    return { x, y, level: warp(yScale, y), isOpen: true };
  };
  // Uneven spacing keeps a periodic function from looking constant.
  const place = (k: number): number => between(a, b, (k + 0.5 * ((k * k * GOLDEN_RATIO) % 1)) / FIRST_CHORDS);
  let samples = Array.from({ length: FIRST_CHORDS + 1 }, (_, k) =>
    sample(k === 0 ? a : k < FIRST_CHORDS ? place(k) : b),
  );
  samples[FIRST_CHORDS].isOpen = false;
  const [low, high] = typicalBand(samples);
  const middle = low / 2 + high / 2;
  const height = Math.max(high - low, 1e-12 * Math.abs(middle));

  let halvings = 0;
  for (; halvings < MAX_HALVINGS && 2 * samples.length <= MAX_SAMPLES; halvings++) {
    samples = samples.flatMap((left, k, all) => {
      if (!left.isOpen) return [left];
      const right = all[k + 1];
      const center = sample(between(left.x, right.x, 0.5));
      const finite = [left, center, right].filter(({ level }) => Number.isFinite(level)).length;
      const miss = Math.abs(center.level - (left.level / 2 + right.level / 2));
      const tolerance = CHORD_TOLERANCE * Math.max(height, Math.abs(center.level - middle));
      left.isOpen = center.isOpen = finite === 3 ? miss > tolerance : finite > 0;
      return [left, center];
    });
  }

  // What is still steep after every halving is a jump, or a pole if it is also far away.
  let hasPole = false;
  const rise = (k: number): number => Math.abs(samples[k + 1]?.level - samples[k]?.level) || 0;
  const points = samples.flatMap((left, k): { x: number; y: number }[] => {
    if (!left.isOpen || halvings < MAX_HALVINGS) return [left];
    const isSteepest = rise(k) >= Math.max(rise(k - 1), rise(k + 1));
    if (!(isSteepest && rise(k) > LEAST_JUMP * height)) return [left];
    hasPole ||= [left, samples[k + 1]].some(({ level }) => Math.abs(level - middle) > POLE_HEIGHT * height);
    return [left, { x: left.x, y: NaN }];
  });
  const y = Float64Array.from(points, (point) => point.y);
  const clamp = (value: number): number =>
    unwarp(yScale, Math.max(low - height / 4, Math.min(high + height / 4, warp(yScale, value))));
  return { x: Float64Array.from(points, (point) => point.x), y, extent: hasPole ? y.map(clamp) : undefined };
}
