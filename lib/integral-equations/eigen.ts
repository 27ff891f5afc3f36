// Eigenvalues and eigenfunctions of an integral operator, from the matrices of operator.ts.
import { checkFinite, integerIn } from '../core/check.js';
import { ComplexVector } from '../core/complex-vector.js';
import { Complex } from '../core/complex.js';
import { type Outcome, giveUp } from '../core/convergence.js';
import { Matrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import type { VectorLike } from '../core/vector-input.js';
import { dot } from '../core/vector.js';
import type { QuadratureRule } from '../integrate/rules/rule.js';
import { eig } from '../linalg/eig.js';
import { Mesh, Operator } from './operator.js';
import {
  type Approximation,
  DEFAULT_RTOL,
  DISCRETIZATION_OPTIONS,
  type DiscretizationOptions,
  type Problem,
  firstMesh,
  refineMesh,
} from './refine.js';
import { type Kernel, SolutionFunction, toInterval } from './solution.js';

/** Options of {@link fredholmEigenpairs}. The tolerance is relative to the largest of the eigenvalues returned. */
export interface EigenpairOptions extends DiscretizationOptions {
  /** How many eigenvalues to find, 1 by default. */
  count?: number;
  /** Finds those nearest to this number, instead of those of largest modulus. */
  near?: number;
}

/** The result of {@link fredholmEigenpairs}. */
export interface Eigenpairs extends Outcome {
  /** The eigenvalues, largest or nearest first. */
  values: ComplexVector;
  /** The real part of each eigenfunction. Each has ∫|u|² = 1, and is real and positive at the node where it is largest. */
  functions: SolutionFunction[];
  /** The imaginary parts, which are zero for a real eigenvalue. */
  imaginaryParts: SolutionFunction[];
  /** An estimate of the largest absolute error in `values`. */
  error: number;
  /** The number of calls of the kernel. */
  evaluations: number;
}

const OPTIONS = {
  ...DISCRETIZATION_OPTIONS,
  count: integerIn(1, 500),
  near: checkFinite,
} satisfies OptionChecks<EigenpairOptions>;
/** An eigenproblem costs some thirty times as much as a linear system, so it stops at a smaller size. */
const DEFAULT_SIZE = 1024;
/** An eigenvalue below this fraction of the largest is too small to divide by. */
const NEGLIGIBLE = 1e-6;

/** `functions` holds the real and imaginary parts in turn. */
interface Modes extends Approximation {
  readonly values: Complex[];
  readonly spectrum: Complex[];
  readonly radius: number;
}

function findModes(matrix: Matrix, rule: QuadratureRule, isProduct: boolean, count: number, near?: number): Modes {
  // Scaling by the roots of the weights makes the matrix of a symmetric kernel symmetric, and unit vectors unit functions.
  const roots = rule.weights.map(Math.sqrt);
  const { values, vectors } = eig(
    Matrix.fromFunction(matrix.rows, matrix.cols, (i, j) => (matrix.get(i, j) * roots[i]) / roots[j]),
  );
  const spectrum = values.toArray();
  const remoteness = spectrum.map((value) => (near === undefined ? -value.abs() : value.subtract(near).abs()));
  const chosen = [...spectrum.keys()].sort((i, j) => remoteness[i] - remoteness[j]).slice(0, count);
  const functions = chosen.flatMap((k) => {
    const u = Array.from(roots, (root, i) => vectors.get(i, k).divide(root));
    const peak = u.reduce((p, q) => (q.abs() > p.abs() ? q : p));
    const turned = ComplexVector.from(u.map((z) => z.multiply(peak.conjugate().divide(peak.abs()))));
    return [turned.real(), turned.imaginary()];
  });
  const largest = (list: Complex[]): number => list.reduce((size, value) => Math.max(size, value.abs()), 0);
  const found = chosen.map((k) => spectrum[k]);
  return { rule, isProduct, functions, values: found, spectrum, scale: largest(found), radius: largest(spectrum) };
}

/**
 * Solves ∫ kernel(x, t) u(t) dt = μ u(x) on a finite interval for the largest eigenvalues μ, or those near a guess. The
 * kernel may be rough at t = x, as in `solveFredholm`. Only the eigenvalues are held to the tolerance.
 *
 * @throws `ConvergenceError` if the tolerance is missed, as it is when `near` is 0, where eigenvalues accumulate.
 * @example
 * fredholmEigenpairs((x, t) => Math.min(x, t), [0, 1]).values.get(0).re; // 4/π²
 */
export function fredholmEigenpairs(kernel: Kernel, interval: VectorLike, options?: EigenpairOptions): Eigenpairs {
  const where = 'fredholmEigenpairs';
  const settings = checkOptions(where, options, OPTIONS);
  const { count = 1, near, rtol = DEFAULT_RTOL, maxSize = DEFAULT_SIZE, onFailure } = settings;
  const operator = new Operator(where, kernel, rtol);
  let mesh = firstMesh(where, toInterval(where, 'interval', interval), settings);
  const { edges } = mesh;
  for (let size = 0; size < mesh.nodes.length && (size = mesh.nodes.length) < count;) mesh = mesh.refined();
  const problem: Problem<Modes> = {
    solve: (matrix, rule, isProduct) => findModes(matrix, rule, isProduct, count, near),
    distance: (coarse, fine) =>
      Math.max(...fine.values.map((value) => Math.min(...coarse.spectrum.map((old) => old.subtract(value).abs())))),
    sensitivity: () => 1,
    rounding: ({ radius }) => radius,
  };
  const { best, error, reason } = refineMesh(operator, mesh, problem, { ...settings, maxSize });
  operator.remembers = false;
  const part = (name: 're' | 'im'): SolutionFunction[] =>
    best.values.map((value, k) => {
      const [re, im] = best.functions.slice(2 * k, 2 * k + 2);
      const iterated = (x: number): number => {
        const row = operator.row(x, best.rule, best.isProduct);
        return new Complex(dot(row, re), dot(row, im)).divide(value)[name];
      };
      if (value.abs() > NEGLIGIBLE * best.radius || !(best.rule instanceof Mesh))
        return new SolutionFunction(edges, iterated);
      return new SolutionFunction(best.rule.edges, best.rule.interpolant(name === 're' ? re : im));
    });
  const values = ComplexVector.from(best.values);
  const result = {
    values,
    functions: part('re'),
    imaginaryParts: part('im'),
    error,
    evaluations: operator.evaluations,
    converged: true,
  };
  return reason ? giveUp(where, reason, result, onFailure) : result;
}
