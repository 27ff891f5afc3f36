// Vectors with an entry for each variable of a solver: options given as one number or many, and workspace.
import type { Check } from './check.js';
import { allocate } from './memory.js';
import { checkLength, toVector } from './vector-input.js';

/** One number, or a vector of them. */
export function checkNumbers(where: string, name: string, value: unknown): number | Float64Array {
  return typeof value === 'number' ? value : toVector(where, name, value);
}

/** Fills `out` from one number or a vector of its length, and applies `check` to each entry. */
export function spread(
  where: string,
  name: string,
  given: number | Float64Array,
  out: Float64Array,
  check?: Check<number>,
): Float64Array {
  if (typeof given === 'number') return out.fill(check ? check(where, name, given) : given);
  checkLength(where, name, given, out.length);
  if (check) given.forEach((entry, i) => check(where, `${name}[${i}]`, entry));
  out.set(given);
  return out;
}

/** `count` zeroed vectors in one allocation, which is several times cheaper than one each. */
export function createVectors(where: string, count: number, length: number): Float64Array[] {
  const { buffer } = allocate(where, count * length);
  const vectors: Float64Array[] = [];
  for (let k = 0; k < count; k++) vectors.push(new Float64Array(buffer, 8 * k * length, length));
  return vectors;
}

/** Entry i of a vector with no pattern, to which an eigenvector or a symmetry is not likely to be orthogonal. */
export function patternless(i: number): number {
  return Math.sin(1 + 2.4 * i + 0.7 * i * i);
}
