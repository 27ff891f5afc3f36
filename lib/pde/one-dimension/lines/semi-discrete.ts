// The differential-algebraic system on one mesh: a scheme's equations and the coupled ones, with their sparsity.
import { checkMemory } from '../../../core/memory.js';
import { type Pattern, allocateIndices } from '../../../sparse/csr/storage.js';
import { type Calls, cleared, scratch, writeRange } from './calls.js';
import type { CheckedProblem, CouplingPoint } from './problem.js';
import type { Discretization, Scheme } from './scheme.js';
import type { Space, Transfer, Weights } from './space.js';

export class SemiDiscrete {
  readonly space: Space;
  readonly scheme: Scheme;
  /** The unknowns at the nodes, and then the coupled ones. */
  readonly size: number;
  readonly #calls: Calls;
  readonly #periodic: boolean;
  readonly #coupled: CheckedProblem['coupled'];
  readonly #points: readonly CouplingPoint[];
  readonly #weights: Weights[];
  readonly #residuals: Float64Array;

  constructor(discretization: Discretization, space: Space, calls: Calls, coupled: CheckedProblem['coupled']) {
    const places = Array.from(coupled?.points ?? []);
    this.space = space;
    this.#residuals = new Float64Array(coupled?.initial.length ?? 0);
    this.size = space.size + this.#residuals.length;
    this.scheme = discretization.create(space, calls);
    this.#calls = calls;
    this.#periodic = discretization.periodic ?? false;
    this.#coupled = coupled;
    this.#weights = places.map((x) => space.fixedWeights(x));
    this.#points = Object.freeze(
      places.map((x) => {
        const [u, ux, ut, uxt, flux] = scratch(5, space.components);
        return Object.freeze({ x, u, ux, ut, uxt, flux });
      }),
    );
  }

  validate(t: number, y: Float64Array): void {
    const calls = this.#calls;
    calls.begin(t, y);
    this.scheme.validate(y);
    if (!this.#coupled) return;
    const { equation } = this.#coupled;
    this.#sample(y, new Float64Array(y.length));
    calls.checkResiduals('coupled.equation', this.#residuals.length, (out) =>
      equation(t, calls.v, calls.vt, this.#points, out),
    );
  }

  readonly residual = (t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void => {
    const calls = this.#calls;
    calls.begin(t, y, yp);
    this.scheme.residual(y, yp, out);
    if (!this.#coupled) return;
    const { equation } = this.#coupled;
    const residuals = cleared(this.#residuals);
    this.#sample(y, yp);
    calls.take('coupled.equation', NaN, equation(t, calls.v, calls.vt, this.#points, residuals), residuals);
    writeRange(residuals, out, this.space.size);
  };

  readonly slope = (t: number, y: Float64Array, out: Float64Array): void => {
    this.#calls.begin(t, y);
    this.scheme.slope?.(y, out);
  };

  /** Carries vectors like y to another mesh, with the coupled unknowns unchanged. */
  transfer(y: Float64Array, target: Space): Transfer {
    const atNodes = this.scheme.transfer?.(y, target) ?? this.space.transfer(y, target);
    return (old, out) => {
      atNodes(old, out);
      out.set(old.subarray(target.size), target.size);
    };
  }

  /** Where ∂F/∂y and ∂F/∂y′ can be other than zero: a band, bordered by the coupled unknowns. */
  pattern(): Pattern {
    const { size, space } = this;
    const { where } = this.#calls;
    const { components } = space;
    const sampled = this.#weights.flatMap(({ first, count }) => Array.from({ length: count }, (_, k) => first + k));
    const border = sortedSet(sampled);
    const nodesOf = (row: number): number[] => (row < space.size ? this.#nodesOf(row) : border);
    const rowStarts = allocateIndices(where, size + 1);
    let count = 0;
    for (let row = 0; row < size; rowStarts[++row] = count)
      count += nodesOf(row).length * components + size - space.size;
    // Each entry is held in two Jacobians, their index maps, and factors with fill.
    checkMemory(where, 64 * count);
    const columnIndices = allocateIndices(where, count);
    for (let row = 0, k = 0; row < size; row++) {
      for (const node of nodesOf(row)) for (let i = 0; i < components; i++) columnIndices[k++] = node * components + i;
      for (let column = space.size; column < size; column++) columnIndices[k++] = column;
    }
    return { rows: size, cols: size, rowStarts, columnIndices };
  }

  #nodesOf(row: number): number[] {
    const [first, last] = this.scheme.reach(row);
    const end = this.space.nodes.length - 1;
    const nodes: number[] = [];
    for (let node = Math.max(first, 0); node <= Math.min(last, end); node++) nodes.push(node);
    if (!this.#periodic || (first > 0 && last < end)) return nodes;
    for (let node = first; node <= last; node++) nodes.push((node + end) % end);
    // The two ends are one point with two sets of unknowns, and a row near it may read either.
    return sortedSet([...nodes, 0, end]);
  }

  #sample(y: Float64Array, yp: Float64Array): void {
    for (let k = 0; k < this.#points.length; k++) {
      const { x, u, ux, ut, uxt, flux } = this.#points[k];
      const weights = this.#weights[k];
      weights.apply(y, 0, u);
      weights.apply(y, 1, ux);
      weights.apply(yp, 0, ut);
      weights.apply(yp, 1, uxt);
      cleared(flux);
      this.scheme.flux?.(x, u, ux, flux);
    }
  }
}

function sortedSet(nodes: number[]): number[] {
  return [...new Set(nodes)].sort((a, b) => a - b);
}
