// Reads a table of one variable: abscissae that ascend or descend, and ordinates that are numbers or vectors.
import { invalid, isObject } from '../core/check.js';
import { ArgumentError, LimitError } from '../core/errors.js';
import { toFiniteMatrix } from '../core/matrix.js';
import { checkLength, copyFiniteVector, isArrayLike } from '../core/vector-input.js';

/** Abscissae in an ascending array of our own. */
export interface Sites {
  readonly x: Float64Array;
  /** Whether they were given in descending order. */
  readonly isReversed: boolean;
}

/** Ordinates in the order of the ascending abscissae, in arrays of our own. */
export interface Ordinates {
  /** One array for each component. */
  readonly columns: Float64Array[];
  /** Whether they were given as a matrix. */
  readonly isVector: boolean;
}

export function readSites(where: string, name: string, value: unknown, fewest: number): Sites {
  const x = copyFiniteVector(where, name, value);
  const n = x.length;
  if (n < fewest) throw new ArgumentError(`${where}: ${name} must have ${fewest} or more points, got ${n}`);
  const isReversed = x[n - 1] < x[0];
  for (let i = 1; i < n; i++) {
    if (x[i] === x[i - 1]) {
      throw new ArgumentError(`${where}: ${name}[${i}] repeats ${name}[${i - 1}] = ${x[i]}; abscissae must differ`);
    }
    if (x[i] < x[i - 1] !== isReversed) {
      const side = `${isReversed ? 'below' : 'above'} ${name}[${i - 1}] = ${x[i - 1]}`;
      throw invalid(where, `${name}[${i}]`, `${side} (sort the table first)`, x[i]);
    }
  }
  checkWidth(where, name, x);
  return { x: isReversed ? x.reverse() : x, isReversed };
}

/** Refuses sorted points whose differences overflow. */
export function checkWidth(where: string, name: string, points: Float64Array): void {
  if (!Number.isFinite(points[points.length - 1] - points[0])) {
    throw new LimitError(`${where}: the width of ${name} overflows a double; rescale it`);
  }
}

/** Whether an argument that may be a vector or a matrix is a matrix. */
export function isNested(value: unknown): boolean {
  return isObject(value) && ('rows' in value || (isArrayLike(value) && isObject(value[0])));
}

/** One number for each site. */
export function readColumn(where: string, name: string, value: unknown, sites: Sites): Float64Array {
  const y = copyFiniteVector(where, name, value);
  checkLength(where, name, y, sites.x.length);
  return sites.isReversed ? y.reverse() : y;
}

/** One number, or one row of a matrix, for each site. */
export function readOrdinates(where: string, name: string, value: unknown, sites: Sites): Ordinates {
  if (!isNested(value)) return { columns: [readColumn(where, name, value, sites)], isVector: false };
  const y = toFiniteMatrix(where, name, value);
  if (y.rows !== sites.x.length || y.cols === 0) {
    throw invalid(where, name, `a matrix with a row for each of the ${sites.x.length} points`, y);
  }
  const columns = Array.from({ length: y.cols }, (_, j) => (sites.isReversed ? y.column(j).reverse() : y.column(j)));
  return { columns, isVector: true };
}
