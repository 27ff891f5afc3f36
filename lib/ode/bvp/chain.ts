// The linear systems of collocation and shooting: z[i + 1] = Γᵢ·z[i] + Pᵢ·p + rᵢ, closed by conditions that may couple
// both ends. Every node carries a copy of p, and the nodes are numbered inwards from both ends in turn. The matrix is
// then banded whatever the conditions, so pivoted elimination takes time in proportion to the number of nodes.
import { Matrix } from '../../core/matrix.js';
import { allocate } from '../../core/memory.js';
import { findNonFinite } from '../../core/vector-input.js';
import { BandLu } from '../../linalg/kernels/band-lu.js';
import { pseudoInverse } from '../../linalg/rank.js';
import { applyJacobian } from '../../sparse/newton/jacobian.js';

/** Singular values below this share of the largest are within the error of a differenced matrix. */
const TRUNCATION = 1e-6;

export class Chain {
  readonly #links: number;
  readonly #states: number;
  /** The unknowns at a node. */
  readonly #width: number;
  readonly #lu: BandLu;
  readonly #vector: Float64Array;
  /** The unit of each unknown, and of each boundary condition: pivoting is only as good as the scaling. */
  readonly #units: Float64Array;
  readonly #conditionUnits: Float64Array;
  #pseudoInverse: Matrix | undefined;

  constructor(where: string, links: number, states: number, parameters: number) {
    const width = states + parameters;
    this.#links = links;
    this.#states = states;
    this.#width = width;
    this.#vector = allocate(where, (links + 1) * width);
    this.#lu = new BandLu(this.#vector.length, 2 * width - 1, 2 * width - 1);
    this.#units = new Float64Array(width);
    this.#conditionUnits = new Float64Array(width);
  }

  /** Starts a new matrix, given the sizes of the unknowns and the conditions' derivatives by z[0], z[last] and p. */
  begin(typical: Float64Array, conditions: Matrix): void {
    const lu = this.#lu;
    const states = this.#states;
    const { cols, data } = conditions;
    const unitOf = (column: number): number => typical[column < states ? column : column - states];
    this.#units.set(typical);
    lu.data.fill(0);
    for (let i = 0; i < this.#width; i++) {
      let unit = 0;
      for (let j = 0; j < cols; j++) unit = Math.max(unit, Math.abs(data[i * cols + j]) * unitOf(j));
      this.#conditionUnits[i] = unit ||= 1;
      for (let j = 0; j < cols; j++) {
        lu.data[lu.indexOf(i, j < states ? j : this.#width + j - states)] = (data[i * cols + j] * unitOf(j)) / unit;
      }
    }
  }

  /** Gives link i its matrix [Γ P], by rows. */
  setLink(i: number, transfer: Float64Array): void {
    const lu = this.#lu;
    const width = this.#width;
    const units = this.#units;
    const [row, from, to] = [this.#rowOf(i), this.#placeOf(i), this.#placeOf(i + 1)];
    for (let r = 0; r < width; r++) {
      lu.data[lu.indexOf(row + r, to + r)] = 1;
      if (r >= this.#states) lu.data[lu.indexOf(row + r, from + r)] = -1;
      else
        for (let c = 0; c < width; c++)
          lu.data[lu.indexOf(row + r, from + c)] = (-transfer[r * width + c] * units[c]) / units[r];
    }
  }

  factor(): boolean {
    this.#pseudoInverse = undefined;
    return this.#lu.factor();
  }

  /** In place of `factor`, at cubic cost: `solve` then gives the shortest least-squares solution, by a truncated SVD. */
  factorTruncated(): boolean {
    const lu = this.#lu;
    if (findNonFinite(lu.data) >= 0) return false;
    const dense = new Matrix(lu.size, lu.size);
    for (let i = 0; i < lu.size; i++) {
      for (let j = Math.max(0, i - lu.lower); j <= Math.min(lu.size - 1, i + lu.upper); j++)
        dense.set(i, j, lu.data[lu.indexOf(i, j)]);
    }
    this.#pseudoInverse = pseudoInverse(dense, { rtol: TRUNCATION });
    return true;
  }

  /**
   * On entry, `x` holds rᵢ in the place of z[i + 1], the nodes being `stride` apart. On return it holds every z[i], and
   * p at its end, such that the linearised conditions cancel `residual`.
   */
  solve(residual: Float64Array, x: Float64Array, stride: number): void {
    const vector = this.#vector.fill(0);
    const units = this.#units;
    const states = this.#states;
    for (let r = 0; r < this.#width; r++) vector[r] = -residual[r] / this.#conditionUnits[r];
    for (let i = 0; i < this.#links; i++) {
      for (let r = 0, row = this.#rowOf(i); r < states; r++) vector[row + r] = x[(i + 1) * stride + r] / units[r];
    }
    if (this.#pseudoInverse) applyJacobian(this.#pseudoInverse, vector.slice(), vector);
    else this.#lu.solve(vector);
    for (let i = 0; i <= this.#links; i++) {
      const count = i < this.#links ? states : this.#width;
      for (let r = 0, place = this.#placeOf(i); r < count; r++) x[i * stride + r] = vector[place + r] * units[r];
    }
  }

  #placeOf(node: number): number {
    return this.#width * (2 * node <= this.#links ? 2 * node : 2 * (this.#links - node) + 1);
  }

  #rowOf(link: number): number {
    return Math.min(this.#placeOf(link), this.#placeOf(link + 1)) + this.#width;
  }
}
