// What the interpolants of scattered data share: evaluation at one point, at many, and on a grid.
import { invalid } from '../../core/check.js';
import { type MatrixLike, toMatrix } from '../../core/matrix.js';
import { allocate, overlaps } from '../../core/memory.js';
import { type VectorLike, checkLength, outputVector, toVector } from '../../core/vector-input.js';
import { checkAxisList } from '../grid/tensor-product.js';

/** A function of several variables that is made from scattered data. It never changes once made. */
export abstract class ScatteredFunction {
  /** The number of variables. */
  readonly dimension: number;

  /** @internal */
  protected constructor(dimension: number) {
    this.dimension = dimension;
  }

  /** The value at a point. A coordinate that is not finite gives NaN. */
  at(point: VectorLike): number {
    const x = toVector('at', 'point', point);
    checkLength('at', 'point', x, this.dimension);
    return this.#checkedValue(x, 0);
  }

  /** The values at the rows of a matrix. */
  evaluate(points: MatrixLike, out?: Float64Array): Float64Array {
    const matrix = toMatrix('evaluate', 'points', points);
    const { dimension } = this;
    if (matrix.rows > 0 && matrix.cols !== dimension) {
      throw invalid('evaluate', 'points', `a matrix of ${dimension} columns`, matrix);
    }
    const values = outputVector('evaluate', out, matrix.rows);
    const data = out && overlaps(matrix.data, values) ? matrix.data.slice() : matrix.data;
    for (let i = 0; i < values.length; i++) values[i] = this.#checkedValue(data, i * dimension);
    return values;
  }

  /** The values on the grid that has these coordinates on each axis, with the last axis fastest. */
  evaluateGrid(axes: readonly VectorLike[]): Float64Array {
    const where = 'evaluateGrid';
    const lists = checkAxisList(where, 'axes', axes).map((axis, k) => toVector(where, `axes[${k}]`, axis));
    checkLength(where, 'axes', lists, this.dimension);
    const count = lists.reduce((product, list) => product * list.length, 1);
    const values = allocate(where, count);
    const point = new Float64Array(lists.length);
    for (let i = 0; i < count; i++) {
      for (let k = lists.length - 1, rest = i; k >= 0; rest = Math.floor(rest / lists[k--].length)) {
        point[k] = lists[k][rest % lists[k].length];
      }
      values[i] = this.#checkedValue(point, 0);
    }
    return values;
  }

  /** @internal The value at the finite point that starts at `x[offset]`. */
  protected abstract valueAt(x: Float64Array, offset: number): number;

  #checkedValue(x: Float64Array, offset: number): number {
    for (let k = 0; k < this.dimension; k++) if (!Number.isFinite(x[offset + k])) return NaN;
    return this.valueAt(x, offset);
  }
}
