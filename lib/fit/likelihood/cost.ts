// A cost function of named parameters, and its local minimisation in units of their errors.
import { takeNumber } from '../../core/callback.js';
import { checkBoolean, checkFinite, checkNumber, checkPositive, invalid, isObject } from '../../core/check.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, objectOf } from '../../core/options.js';
import { DifferenceGradient } from '../../differentiate/difference-gradient.js';
import { type Limits, checkLimitPair } from '../../optimize/limits.js';
import { minimizeLocally } from '../../optimize/minimize.js';
import type { Minimum, Settings } from '../../optimize/options.js';

/** A parameter with more than a starting value. */
export interface ParameterSettings {
  /** Its starting value. */
  value: number;
  /** Its lower limit. */
  lower?: number;
  /** Its upper limit. */
  upper?: number;
  /** Hold it at `value`. */
  fixed?: boolean;
  /** A guess at its error, from which the search for its scale starts. */
  step?: number;
}

/** The parameters of a fit by name, each as a starting value or with settings. */
export type NamedParameters<Name extends string> = Record<Name, number | ParameterSettings>;

const checkSettings = objectOf(
  {
    value: checkFinite,
    lower: checkNumber,
    upper: checkNumber,
    fixed: checkBoolean,
    step: checkPositive,
  } satisfies OptionChecks<ParameterSettings>,
  ['value'],
);

export interface ParameterList extends Limits {
  readonly names: string[];
  readonly start: Float64Array;
  readonly steps: Float64Array;
}

export function readParameters(where: string, given: unknown): ParameterList {
  const names = isObject(given) && !Array.isArray(given) && !ArrayBuffer.isView(given) ? Object.keys(given) : [];
  if (!isObject(given) || names.length === 0) throw invalid(where, 'parameters', 'an object of named starts', given);
  const [start, steps, lower, upper] = [0, 1, 2, 3].map(() => new Float64Array(names.length));
  names.forEach((name, j) => {
    const entry = isObject(given[name]) ? given[name] : { value: checkFinite(where, name, given[name]) };
    const { value, lower: low = -Infinity, upper: high = Infinity, fixed, step } = checkSettings(where, name, entry);
    checkLimitPair(where, (limit) => `${name}.${limit}`, low, high);
    start[j] = Math.min(Math.max(value, low), high);
    if (fixed && start[j] !== value) throw invalid(where, `${name}.value`, `from ${low} to ${high}`, value);
    [lower[j], upper[j]] = fixed ? [value, value] : [low, high];
    steps[j] = step ?? (0.01 * Math.abs(start[j]) || 0.01);
  });
  return { names, start, steps, lower, upper };
}

export type Named = Record<string, number>;

export function byName(names: readonly string[], values: Float64Array): Record<string, number> {
  return Object.fromEntries(names.map((name, j) => [name, values[j]]));
}

/** A cost is a long sum, so its differences span a thousandth of a width: this many times the usual step. */
const WIDE_STEP = 160;

const MAX_PROBES = 16;
const LEAST_FIRST_PROBE = 1e-6;

/** A second difference must exceed the rounding error of the cost by this factor to be believed. */
const CLEAR = 1e4;

/** Adds the derivatives by the parameters, in their order, to the zeroed `out`. */
export type CostGradient = (p: Record<string, number>, out: Float64Array) => void;

export class Cost {
  readonly where: string;
  readonly parameters: ParameterList;
  /** The rise in the cost that marks one standard deviation. */
  readonly errorLevel: number;
  /** When the fit began: all its searches share one `timeLimit`. */
  readonly startTime = performance.now();
  evaluations = 0;
  iterations = 0;
  /** Whether `onProgress` has ended the search. */
  isStopped = false;
  /** Absent if the derivatives come from differences. */
  readonly differentiate: CostGradient | undefined;
  readonly #f: (p: Record<string, number>) => unknown;

  constructor(
    where: string,
    f: (p: Record<string, number>) => unknown,
    parameters: ParameterList,
    errorLevel: number,
    differentiate?: CostGradient,
  ) {
    this.differentiate = differentiate;
    this.where = where;
    this.parameters = parameters;
    this.errorLevel = errorLevel;
    this.#f = f;
  }

  /** Rounding may have put x a little beyond a limit, so it is moved in. */
  at(x: Float64Array): number {
    this.evaluations++;
    return takeNumber(this.where, 'cost', this.#f(byName(this.parameters.names, this.clamp(x))));
  }

  /** The gradient at x, with 0 for a fixed parameter. `units` set the steps of any differences. */
  gradient(x: Float64Array, units: Float64Array): Float64Array {
    const { names, lower, upper } = this.parameters;
    const out = new Float64Array(x.length);
    if (this.differentiate) this.differentiate(byName(names, x), out);
    else {
      const [low, high] = [lower, upper].map((limit) => limit.map((entry, j) => entry - x[j]));
      const differences = new DifferenceGradient(x.length, {
        central: true,
        scale: units.map((unit) => WIDE_STEP * unit),
        lower: low,
        upper: high,
      });
      differences.compute(
        (shift) => this.at(x.map((entry, j) => entry + shift[j])),
        new Float64Array(x.length),
        this.at(x),
        out,
      );
    }
    return out.map((slope, j) => (lower[j] < upper[j] ? slope : 0));
  }

  clamp(x: Float64Array): Float64Array {
    const { lower, upper } = this.parameters;
    return x.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j]));
  }

  /** How many times `direction` can be added to x within the limits. */
  room(x: Float64Array, direction: Float64Array, sign: number): number {
    const { lower, upper } = this.parameters;
    const reach = (rate: number, j: number): number =>
      rate === 0 ? Infinity : ((rate > 0 ? upper : lower)[j] - x[j]) / rate;
    return direction.reduce((least, rate, j) => Math.min(least, reach(sign * rate, j)), Infinity);
  }

  /**
   * The multiple of `direction` over which the curvature at x raises the cost by about `errorLevel`, or Infinity if the
   * cost is flat or straight. The search starts at 1 if there is room.
   */
  width(x: Float64Array, value: number, direction: Float64Array): number {
    const [ahead, behind] = [this.room(x, direction, 1), this.room(x, direction, -1)];
    const rise = (t: number): number => this.at(x.map((entry, j) => entry + t * direction[j])) - value;
    let [floor, ceiling, width] = [0, Math.max(ahead, behind) / 2, Infinity];
    // One-sided differences of a cost that levels off can mislead, so the search begins where it has both sides.
    const first = Math.min(1, ceiling, Math.max(Math.min(ahead, behind) / 2, LEAST_FIRST_PROBE));
    for (let probe = 0, h = first; probe < MAX_PROBES && floor < ceiling; probe++) {
      const side = ahead > behind ? h : -h;
      const near = rise(side);
      const bend = Math.abs(h <= Math.min(ahead, behind) ? near + rise(-side) : rise(2 * side) - 2 * near) / 2;
      const isClear = bend > CLEAR * EPSILON * (Math.abs(value) + Math.abs(near) + this.errorLevel);
      let next = Number.isFinite(bend) ? 1000 * h : h / 10;
      if (isClear && bend < Infinity) next = width = h * Math.sqrt(this.errorLevel / bend);
      if (next > h / 2 && next < 2 * h) break;
      if (next > h) floor = h;
      else ceiling = h;
      h = next > floor && next < ceiling ? next : floor > 0 && ceiling < Infinity ? Math.sqrt(floor * ceiling) : h / 10;
      // A wall, or a limit, has been closed in on.
      if (ceiling < 2 * floor) break;
    }
    return width;
  }

  /** The width along each free parameter, or `guesses` where there is none. */
  widths(x: Float64Array, value: number, guesses: Float64Array): Float64Array {
    const { lower, upper } = this.parameters;
    return guesses.map((guess, j) => {
      if (lower[j] === upper[j]) return guess;
      const width = this.width(
        x,
        value,
        guesses.map((_, k) => (k === j ? guess : 0)),
      );
      return width < Infinity ? width * guess : guess;
    });
  }

  /** Minimises from `start` over the parameters that are neither fixed nor `held`, each measured in its `units`. */
  minimize(
    start: Float64Array,
    units: Float64Array,
    held: readonly number[],
    control: Settings,
    onStep?: (x: Float64Array, value: number) => unknown,
  ): Descent {
    const { lower, upper } = this.parameters;
    const free = [...start.keys()].filter((j) => lower[j] < upper[j] && !held.includes(j));
    const value = this.at(start);
    if (free.length === 0 || !Number.isFinite(value)) return { x: start, value, status: 'optimal' };
    const [low, high] = [lower, upper].map((limit) => Float64Array.from(free, (j) => (limit[j] - start[j]) / units[j]));
    const place = (u: Float64Array): Float64Array => {
      const x = start.slice();
      free.forEach((j, k) => (x[j] = u[k] <= low[k] ? lower[j] : u[k] >= high[k] ? upper[j] : x[j] + u[k] * units[j]));
      return this.clamp(x);
    };
    const gradient = (u: Float64Array, out: Float64Array): void => {
      const slopes = this.gradient(place(u), units);
      free.forEach((j, k) => (out[k] = (slopes[j] * units[j]) / this.errorLevel));
    };
    const settings: Settings = {
      ...control,
      lower: low,
      upper: high,
      scale: 1,
      gradient: this.differentiate && gradient,
      onProgress: onStep && ((step) => onStep(place(step.x), step.value * this.errorLevel)),
      onFailure: 'return',
    };
    const found = minimizeLocally(
      this.where,
      (u) => this.at(place(u)) / this.errorLevel,
      new Float64Array(free.length),
      settings,
    );
    return { x: place(found.x), value: found.value * this.errorLevel, status: found.status };
  }
}

export interface Descent {
  x: Float64Array;
  value: number;
  status: Minimum['status'];
}
