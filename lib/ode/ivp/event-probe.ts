// The event functions along the interpolant of one step, and how far their values can be trusted.
import { takeNumber } from '../../core/callback.js';
import { EPSILON } from '../../core/float.js';
import type { StepPolynomial } from '../methods/step-polynomial.js';
import { type Control, copy, vectors } from '../methods/system.js';
import type { EventFunction } from './types.js';

/** A point of the solution. */
export interface Point {
  readonly t: number;
  readonly y: Float64Array;
  readonly slope: Float64Array;
}

/** The part of one step that is to be searched. */
export interface Stretch {
  readonly from: Point;
  readonly to: Point;
  readonly polynomial: StepPolynomial;
}

/** The relative rounding error of an interpolated solution. */
const ROUNDING = 16 * EPSILON;

export class EventProbe {
  /** The solution where the probe stands. */
  readonly y: Float64Array;
  readonly #where: string;
  readonly #functions: readonly EventFunction[];
  readonly #names: string[];
  readonly #control: Control;
  readonly #slope: Float64Array;
  readonly #yCopy: Float64Array;
  readonly #slopeCopy: Float64Array;
  #t = NaN;

  constructor(where: string, functions: readonly EventFunction[], control: Control) {
    this.#where = where;
    this.#functions = functions;
    this.#names = functions.map((_, index) => `events[${index}].fn`);
    this.#control = control;
    [this.y, this.#slope, this.#yCopy, this.#slopeCopy] = vectors(where, 4, control.rtol.length);
  }

  /** The ends are taken as they are: the interpolant meets them only to rounding, which could hide an exact zero. */
  moveTo({ from, to, polynomial }: Stretch, t: number): this {
    const end = t === from.t ? from : t === to.t ? to : undefined;
    this.#t = t;
    if (end) {
      copy(end.y, this.y);
      copy(end.slope, this.#slope);
    } else {
      polynomial.value(t, this.y);
      polynomial.derivative(t, this.#slope);
    }
    return this;
  }

  value(index: number): number {
    copy(this.y, this.#yCopy);
    copy(this.#slope, this.#slopeCopy);
    return this.#call(index);
  }

  /** How much the value changes when y moves by its tolerance. */
  tolerance(index: number): number {
    const { rtol, atol } = this.#control;
    return this.#sensitivity(index, (y, i) => atol[i] + rtol[i] * Math.abs(y));
  }

  /** How much it changes when y moves by its rounding error. */
  noise(index: number): number {
    return this.#sensitivity(index, (y) => ROUNDING * Math.abs(y));
  }

  /** The signs of the moves follow the bits of the components' indices, so no two components cancel in every trial. */
  #sensitivity(index: number, move: (y: number, i: number) => number): number {
    const { y } = this;
    const base = this.value(index);
    let largest = 0;
    for (let bit = 0; bit < y.length; bit = 2 * bit || 1) {
      for (let i = 0; i < y.length; i++) this.#yCopy[i] = y[i] + (i & bit ? -1 : 1) * move(y[i], i);
      copy(this.#slope, this.#slopeCopy);
      const change = Math.abs(this.#call(index) - base);
      if (change > largest && change < Infinity) largest = change;
    }
    return largest;
  }

  #call(index: number): number {
    return takeNumber(
      this.#where,
      this.#names[index],
      this.#functions[index].fn(this.#t, this.#yCopy, this.#slopeCopy),
    );
  }
}
