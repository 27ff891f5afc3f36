// Storage that grows with a run: rows of output, and the interpolants of a dense solution.
import { MAX_LENGTH, allocate } from '../../core/memory.js';
import { type StepPolynomial, recordDerivative, recordValue } from '../methods/step-polynomial.js';

/** A list of numbers. */
export class Tape {
  data: Float64Array;
  length = 0;
  readonly #where: string;

  constructor(where: string, capacity: number) {
    this.#where = where;
    this.data = allocate(where, capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.#grow(1);
    this.data[this.length++] = value;
  }

  append(values: Float64Array, count = values.length): void {
    if (this.length + count > this.data.length) this.#grow(count);
    const { data, length } = this;
    for (let i = 0; i < count; i++) data[length + i] = values[i];
    this.length += count;
  }

  /** The numbers, in an array of their own length. */
  finish(): Float64Array {
    return this.length === this.data.length ? this.data : this.data.slice(0, this.length);
  }

  #grow(count: number): void {
    const larger = allocate(this.#where, Math.max(this.length + count, Math.min(2 * this.length, MAX_LENGTH)));
    larger.set(this.data);
    this.data = larger;
  }
}

/** The interpolants of successive steps. */
export class DenseSolution {
  readonly #records: Tape;
  readonly #offsets: number[] = [];

  constructor(where: string) {
    this.#records = new Tape(where, 0);
  }

  add(polynomial: StepPolynomial): void {
    this.#offsets.push(this.#records.length);
    this.#records.append(polynomial.data, polynomial.length);
  }

  value(t: number, out: Float64Array): void {
    recordValue(this.#records.data, this.#find(t), t, out);
  }

  derivative(t: number, out: Float64Array): void {
    recordDerivative(this.#records.data, this.#find(t), t, out);
  }

  /** The record of the last step that starts at or before t, or else of the first. */
  #find(t: number): number {
    const { data } = this.#records;
    const offsets = this.#offsets;
    const direction = Math.sign(data[1]);
    let low = 0;
    for (let high = offsets.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (direction * (t - data[offsets[middle]]) >= 0) low = middle;
      else high = middle;
    }
    return offsets[low];
  }
}

/** Adds functions to a result as hidden properties, so that it still prints, serialises and passes between threads. */
export function withMethods<Data extends object, Methods extends object>(data: Data, methods: Methods): Data & Methods {
  for (const name in methods) Object.defineProperty(data, name, { value: methods[name] });
  return data as Data & Methods;
}
