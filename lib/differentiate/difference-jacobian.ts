// The finite-difference Jacobian that every solver uses: dense, or banded and sparse with column colouring.
import { type Pattern, transposePattern } from '../sparse/csr/storage.js';
import { type Jacobian, entriesOf } from '../sparse/newton/jacobian.js';
import { SparseMatrix } from '../sparse/sparse-matrix.js';
import { type ColumnGroups, colorColumns, singleColumns } from './coloring.js';
import { type DifferenceSettings, Stencil, parabolaSlope } from './stencil.js';

/** A function with a vector result, which it writes to `out`. It receives a scratch copy of the point. */
export type VectorField = (x: Float64Array, out: Float64Array) => void;

/** Jacobians of one shape and structure. After construction, nothing is allocated. */
export class DifferenceJacobian {
  /** Second-order differences; a solver may switch to them near its solution. */
  central: boolean;
  readonly #stencil: Stencil;
  readonly #columns: (Pattern & { sources: Int32Array }) | undefined;
  readonly #groups: ColumnGroups;
  readonly #point: Float64Array;
  readonly #nearValue: Float64Array;
  readonly #farValue: Float64Array;

  /** Only the shape and pattern of `structure` are read; see `createJacobian`. */
  constructor(structure: Jacobian, settings: DifferenceSettings = {}) {
    const { rows, cols } = structure;
    this.central = settings.central ?? false;
    this.#stencil = new Stencil(cols, settings);
    if (structure instanceof SparseMatrix) {
      this.#columns = transposePattern('jacobian', structure);
      this.#groups = colorColumns(structure, this.#columns);
    } else this.#groups = singleColumns(cols);
    this.#point = new Float64Array(cols);
    this.#nearValue = new Float64Array(rows);
    this.#farValue = new Float64Array(rows);
  }

  /** The evaluations that one Jacobian takes, if f is finite around x. */
  get cost(): number {
    return (this.#groups.starts.length - 1) * (this.central ? 2 : 1);
  }

  /**
   * Fills `out`, of the structure given at construction, with the Jacobian at `x`, where f has the given value. A
   * variable that its bounds fix gets a column of zeros. Where f is not finite on one side of x, the other is used.
   * Returns whether every entry is finite. Of a dense matrix, the columns flagged in `known` are left as they are.
   */
  compute(f: VectorField, x: Float64Array, value: Float64Array, out: Jacobian, known?: Uint8Array): boolean {
    const { central } = this;
    const { order, starts } = this.#groups;
    const stencil = this.#stencil;
    const entries = entriesOf(out);
    const step = stencil.relativeStep(1, central ? 2 : 1);
    stencil.place(x, step, central);
    let finite = true;
    for (let group = 0; group < starts.length - 1; group++) {
      if (known?.[order[starts[group]]]) continue;
      for (let side = -1; ; side += 2) {
        if (this.#sample(f, x, group, stencil.near, this.#nearValue) && central) {
          this.#sample(f, x, group, stencil.far, this.#farValue);
        }
        let failed = false;
        let moved = false;
        for (let k = starts[group]; k < starts[group + 1]; k++) {
          const j = order[k];
          if (this.#fillColumn(j, x, value, entries)) continue;
          failed = true;
          if (side > 1) continue;
          // Without room on this side the column would pass for a fixed one, so it goes back to the other.
          if (!stencil.placeOnSide(x, j, step, central, side)) stencil.placeOnSide(x, j, step, central, -side);
          moved = true;
        }
        if (moved) continue;
        finite &&= !failed;
        break;
      }
    }
    return finite;
  }

  /** Evaluates f with the variables of a group displaced, unless all are fixed. */
  #sample(f: VectorField, x: Float64Array, group: number, displaced: Float64Array, out: Float64Array): boolean {
    const { order, starts } = this.#groups;
    const point = this.#point;
    point.set(x);
    let moved = false;
    for (let k = starts[group]; k < starts[group + 1]; k++) {
      const j = order[k];
      point[j] = displaced[j];
      moved ||= displaced[j] !== x[j];
    }
    if (moved) f(point, out);
    return moved;
  }

  #fillColumn(j: number, x: Float64Array, value: Float64Array, entries: Float64Array): boolean {
    const { central } = this;
    const columns = this.#columns;
    const nearValue = this.#nearValue;
    const farValue = this.#farValue;
    const near = this.#stencil.near[j] - x[j];
    const far = this.#stencil.far[j] - x[j];
    const end = columns ? columns.rowStarts[j + 1] : value.length;
    let zero = 0;
    for (let k = columns ? columns.rowStarts[j] : 0; k < end; k++) {
      const i = columns ? columns.columnIndices[k] : k;
      const rise = nearValue[i] - value[i];
      const slope = near === 0 ? 0 : central ? parabolaSlope(near, rise, far, farValue[i] - value[i]) : rise / near;
      entries[columns ? columns.sources[k] : i * x.length + j] = slope;
      zero += slope - slope;
    }
    return zero === 0;
  }
}
