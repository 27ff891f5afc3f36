// Refining every eigenpair from one Schur form, in O(n³). Each eigenvalue is tried alone. Those that are too close for
// that are joined into clusters, whose subspaces are refined; the small problems that remain are then solved about their
// centres, where double precision is ample (Dongarra, Moler and Wilkinson, section 3).
import { Complex } from '../../core/complex.js';
import type { ComplexVector } from '../../core/complex-vector.js';
import { EPSILON } from '../../core/float.js';
import type { Grid } from '../../core/grid.js';
import { norm2 } from '../../core/vector.js';
import { blockOf, combine, conjugateOf, entryOf, shifted, transposeOf } from '../arithmetic.js';
import { multiply } from '../matmul.js';
import { largestLineSum } from '../norm.js';
import { schurBordering } from './bordered.js';
import type { Problem } from './newton.js';
import { refinePair, refineSpan, subspaceError } from './refine.js';

/** Eigenvalues closer than this, relative to the norm, start out in one cluster. */
const CLUSTER_GAP = 2 ** -40;
/** Each round at least doubles the clusters that failed. */
const MOST_ROUNDS = 8;

/** The eigenpairs of a small matrix, with a bound on the errors of the values. */
export interface SmallSolution {
  values: Complex[];
  vectors: Grid;
  error: number;
}

/** A matrix of norm near 1 with its Schur form, and what differs between the Hermitian and the general problem. */
export interface Spectrum {
  a: Grid;
  q: Grid;
  t: Grid;
  values: ComplexVector;
  /** Columns that span the invariant subspace of these eigenvalues, or undefined if they cannot be separated. */
  basisOf(members: number[]): Grid | undefined;
  /** Solves a small problem, whose matrix is known to within `uncertainty` in the 2-norm. */
  solveSmall(m: Grid, uncertainty: number): SmallSolution;
}

export interface Eigenpair {
  value: Complex;
  /** A row, not normalised. */
  vector: Grid;
  valueError: number;
  /** A bound on the 2-norm of the change that puts `vector` into the true invariant subspace of its cluster. */
  vectorError: number;
  /** The least index in its cluster. */
  cluster: number;
}

/** One eigenvalue; or one conjugate pair of a real matrix, of which only the upper is refined. */
function refineSimple(spectrum: Spectrum, problem: Problem, members: number[], basis: Grid): Eigenpair[] | undefined {
  const small =
    members.length === 2
      ? spectrum.solveSmall(multiply(basis, multiply(spectrum.a, basis), 'conjugate'), 0)
      : undefined;
  const start = small ? multiply(basis, blockOf(small.vectors, 0, 0, 2, 1)) : basis;
  const refined = refinePair(problem, spectrum.values.get(members[0]), transposeOf(start));
  if (refined.failure) return undefined;
  const { vectors: vector, projection, projectionLow } = refined;
  const value = entryOf(projection, 0, 0);
  const valueError = norm2(projectionLow.data) + refined.projectionError;
  const vectorError = Math.sqrt(vector.cols) * refined.vectorError;
  const pair = { value, vector, valueError, vectorError, cluster: members[0] };
  return small
    ? [pair, { ...pair, value: value.conjugate(), vector: conjugateOf(vector), cluster: members[1] }]
    : [pair];
}

function refineCluster(spectrum: Spectrum, problem: Problem, members: number[], basis: Grid): Eigenpair[] | undefined {
  const k = members.length;
  const refined = refineSpan(problem, basis);
  if (refined.failure) return undefined;
  const center = members.reduce((sum, _, i) => sum.add(entryOf(refined.projection, i, i)), new Complex(0)).divide(k);
  const offsets = combine([1, shifted(refined.projection, center.negate())], [1, refined.projectionLow]);
  const { values, vectors, error } = spectrum.solveSmall(
    offsets,
    k * refined.projectionError + EPSILON * norm2(offsets.data),
  );
  const vectorError = subspaceError(refined) + k * EPSILON;
  return values.map((offset, j) => {
    const value = center.add(offset);
    const vector = multiply(blockOf(vectors, 0, j, k, 1), refined.vectors, true);
    return { value, vector, valueError: error + (EPSILON / 2) * value.abs(), vectorError, cluster: members[0] };
  });
}

/** The partition of the eigenvalues into groups that are refined together. A real matrix's are closed under conjugation. */
class Groups {
  readonly #labels: Int32Array;
  readonly #values: Complex[];

  constructor({ a, values }: Spectrum, gap: number) {
    this.#values = values.toArray();
    this.#labels = new Int32Array(values.length).map((_, i) => i);
    this.#values.forEach((value, i) => {
      if (!a.complex && value.im > 0) this.join(i, i + 1);
      for (let j = 0; j < i; j++) if (this.distance(i, j) <= gap) this.join(i, j);
    });
  }

  distance(i: number, j: number): number {
    return this.#values[i].subtract(this.#values[j]).abs();
  }

  join(i: number, j: number): void {
    const [from, to] = [this.#labels[i], this.#labels[j]];
    for (let k = 0; from !== to && k < this.#labels.length; k++) if (this.#labels[k] === from) this.#labels[k] = to;
  }

  membersWith(i: number): number[] {
    return Array.from(this.#labels.keys()).filter((k) => this.#labels[k] === this.#labels[i]);
  }

  /** The index of the eigenvalue nearest to z, among those that `isAllowed`; −1 if there is none. */
  nearest(z: Complex, isAllowed: (index: number) => boolean = () => true): number {
    const distances = this.#values.map((value, k) => (isAllowed(k) ? value.subtract(z).abs() : Infinity));
    return distances.reduce((best, distance, k) => (distance < (distances[best] ?? Infinity) ? k : best), -1);
  }
}

function refineGroup(spectrum: Spectrum, problem: Problem, groups: Groups, members: number[]): Eigenpair[] | undefined {
  const basis = spectrum.basisOf(members);
  if (!basis) return undefined;
  const isPair =
    members.length === 2 && !spectrum.a.complex && spectrum.values.get(members[0]).im > CLUSTER_GAP * problem.norm;
  // A result that lies nearer to another start may be that one's eigenvalue, found twice.
  const simple = members.length === 1 || isPair ? refineSimple(spectrum, problem, members, basis) : undefined;
  if (simple?.every(({ value }, k) => groups.nearest(value) === members[k])) return simple;
  const cluster = members.length > 1 ? refineCluster(spectrum, problem, members, basis) : undefined;
  return cluster?.every(({ value }) => members.includes(groups.nearest(value))) ? cluster : undefined;
}

/** The refined pairs from index `first` to `last`, and perhaps others. One that could not be refined is missing. */
export function refineSpectrum(spectrum: Spectrum, first: number, last: number): (Eigenpair | undefined)[] {
  const { a, q, t, values } = spectrum;
  const problem = { a, norm: largestLineSum(a, 'rows'), bordering: schurBordering(q, t) };
  const groups = new Groups(spectrum, CLUSTER_GAP * problem.norm);
  const pairs = new Array<Eigenpair | undefined>(a.rows).fill(undefined);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const failed: number[][] = [];
    for (let i = first; i <= last; i++) {
      if (pairs[i] || failed.some((members) => members.includes(i))) continue;
      const members = groups.membersWith(i);
      const found = refineGroup(spectrum, problem, groups, members);
      if (found) members.forEach((member, k) => (pairs[member] = found[k]));
      else failed.push(members);
    }
    const joins = failed.flatMap((members) => {
      const candidates = members
        .map((i) => [i, groups.nearest(values.get(i), (k) => !members.includes(k))])
        .filter(([, j]) => j >= 0);
      return candidates.sort(([i, j], [k, l]) => groups.distance(i, j) - groups.distance(k, l)).slice(0, 1);
    });
    if (joins.length === 0) break;
    for (const [i, j] of joins) groups.join(i, j);
  }
  return pairs;
}
