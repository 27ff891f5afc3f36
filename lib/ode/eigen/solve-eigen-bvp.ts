// Eigenvalues of y′ = A(x, λ)·y, where A and the boundary conditions may be complex, and nonlinear in λ. Inverse
// iteration at the guess gives an approximate eigenfunction φ. Then λ becomes an unknown parameter of a boundary-value
// problem, closed by ∫ φᴴy dx = 1, which adaptive collocation solves. Complex unknowns are split into real pairs.
import { checkCount, checkFinite, checkFunction, checkLimit, checkPositive } from '../../core/check.js';
import type { ComplexMatrix } from '../../core/complex-matrix.js';
import { ComplexVector } from '../../core/complex-vector.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../../core/complex.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { EPSILON } from '../../core/float.js';
import type { Matrix } from '../../core/matrix.js';
import { type Checked, type OptionChecks, checkNamed } from '../../core/options.js';
import { type VectorLike, toIncreasingVector } from '../../core/vector-input.js';
import { axpy, dot, maxAbs, scaleVector } from '../../core/vector.js';
import { solveAdaptively, splitMesh } from '../bvp/adapt.js';
import { Collocation, type Equations } from '../bvp/collocation.js';
import { Conditions, Session } from '../bvp/equations.js';
import { Field } from '../bvp/field.js';
import { Piecewise } from '../bvp/piecewise.js';
import { defaultPoints, planMesh } from '../bvp/solve-bvp.js';
import type { BoundaryConditions, BvpFunction } from '../bvp/types.js';
import { checkBetween } from '../ivp/options.js';
import { withMethods } from '../ivp/storage.js';
import { Pencil, type Square } from './pencil.js';

/** y′ = A(x, λ)·y with L(λ)·y(a) + R(λ)·y(b) = 0. A and the conditions must be analytic in λ. */
export interface EigenBvpProblem<Value, Square, Guess = Value> extends FailureOptions {
  /** The length of y. */
  size: number;
  /** Fills `out`, which starts at zero, with A, or returns A. It is never called at a mesh point. */
  matrix: (x: number, lambda: Value, out: Square) => unknown;
  /** Fills L and R, which start at zero: a row for each condition. */
  boundary: (lambda: Value, left: Square, right: Square) => unknown;
  /** Ascending points from a to b, enough to suggest the eigenfunction's oscillations. They are refined as needed. */
  mesh: VectorLike;
  /** A value near the wanted eigenvalue. A number makes the whole problem real, and `{ re, im }` complex. */
  guess: Guess;
  /** The relative tolerance of the eigenvalue and the eigenfunction. The default is 1e-8. */
  rtol?: number;
  /** Ascending points at which A jumps. */
  breakpoints?: VectorLike;
  /** The largest mesh. The default is 20,000 points. */
  maxPoints?: number;
  /** The budget of time, in milliseconds. */
  timeLimit?: number;
}

/** The result of `solveEigenBvp`. */
export interface EigenBvpResult<Value, Vector> extends Outcome {
  /** The eigenvalue. */
  value: Value;
  /** An estimate of its absolute error. */
  error: number;
  /** The final mesh. */
  mesh: Float64Array;
  /** The eigenfunction, scaled so that ∫ |y|² dx = 1 and its largest entry on the mesh is real and positive. */
  at: (x: number) => Vector;
}

const WHERE = 'solveEigenBvp';
const DEFAULT_RTOL = 1e-8;
const LEAST_INTERVALS = 32;
const INVERSE_ITERATIONS = 12;
/** Of entries that are equally large but for errors, as symmetry makes them, the first is made positive. */
const TIE = 1 + 1e-6;

type Problem = EigenBvpProblem<number | Complex, Square>;

const FIELDS = {
  size: checkCount,
  matrix: checkFunction<Problem['matrix']>,
  boundary: checkFunction<Problem['boundary']>,
  mesh: toIncreasingVector,
  guess: (where: string, name: string, value: unknown) =>
    typeof value === 'number' ? checkFinite(where, name, value) : toFiniteComplex(where, name, value),
  rtol: checkPositive,
  breakpoints: toIncreasingVector,
  maxPoints: checkCount,
  timeLimit: checkLimit,
  onFailure: checkOnFailure,
} satisfies OptionChecks<Problem>;

type Settings = Checked<typeof FIELDS, 'size' | 'matrix' | 'boundary' | 'mesh' | 'guess'>;

function equationsOf(session: Session, f: BvpFunction, bc: BoundaryConditions): Equations {
  return { session, field: new Field(session, session.states, f), conditions: new Conditions(session, bc) };
}

/** √∫ |y|² dx over the first `length` entries. */
function normOf(y: Piecewise, length: number): number {
  const { mesh, basis } = y;
  const value = new Float64Array(y.states);
  const part = value.subarray(0, length);
  let sum = 0;
  for (let i = 0; i < y.intervals; i++) {
    const h = mesh[i + 1] - mesh[i];
    for (let l = 0; l < basis.k; l++) {
      y.evaluate(y.x, i * y.stride, h, basis.tables[l], value);
      sum += h * basis.weights[l] * dot(part, part);
    }
  }
  return Math.sqrt(sum);
}

/** With T(λ) for the whole problem, solves T(λ)·φ_next = T′(λ)·φ a few times. Returns φ of norm 1, or why not. */
function iterateInversely(pencil: Pencil, mesh: Float64Array, lambda: Float64Array): Piecewise | string {
  const { length } = pencil;
  const [a, b] = [mesh[0], mesh[mesh.length - 1]];
  const phi = new Piecewise(
    WHERE,
    mesh,
    defaultPoints(DEFAULT_RTOL),
    Array<number>(length).fill(1),
    new Float64Array(0),
  );
  const value = new Float64Array(length);
  // A start without symmetry has a part along every eigenfunction.
  phi.sample((x) =>
    value.map((_, j) => Math.exp((Math.sin(j + 1) * (x - a)) / (b - a)) + Math.cos(j + (5 * (x - a)) / (b - a))),
  );
  // Only the direction of T′(λ)·φ matters, so a difference serves, and a long one keeps clear of rounding.
  const shifted = lambda.with(0, lambda[0] + Math.cbrt(EPSILON) * (maxAbs(lambda) || 1));
  let isForced = false;
  const f: BvpFunction = (x, y, out) => {
    pencil.addSlope(isForced ? -1 : 1, x, lambda, isForced ? phi.at(x, value) : y, out);
    if (isForced) pencil.addSlope(1, x, shifted, value, out);
  };
  const bc: BoundaryConditions = (ya, yb, out) => {
    if (!isForced) return pencil.addConditions(1, lambda, ya, yb, out);
    const ends = [a, b].map((x) => phi.at(x, new Float64Array(length)));
    pencil.addConditions(-1, lambda, ends[0], ends[1], out);
    pencil.addConditions(1, shifted, ends[0], ends[1], out);
  };
  const collocation = new Collocation(equationsOf(new Session(WHERE, length, {}), f, bc), phi);
  const [zero, next] = [0, 1].map(() => new Float64Array(phi.x.length));
  let failure = collocation.linearize(zero);
  if (failure !== undefined) {
    // The guess may be an eigenvalue to the last bit.
    lambda = lambda.with(0, (lambda[0] + shifted[0]) / 2);
    failure = collocation.linearize(zero);
  }
  isForced = true;
  for (let k = 0; k < INVERSE_ITERATIONS && failure === undefined; k++) {
    if (!collocation.correct(zero, next) || maxAbs(next) === 0)
      return 'the problem does not depend on λ at the guess; try another';
    phi.x.set(next);
    scaleVector(1 / maxAbs(next), phi.x);
    scaleVector(1 / normOf(phi, length), phi.x);
  }
  return failure ?? phi;
}

/** The problem for y, with the running integral of φᴴy as one more unknown, or two, and λ as parameters. */
function augment(
  pencil: Pencil,
  phi: Piecewise,
  lambda: Float64Array,
  { rtol = DEFAULT_RTOL, timeLimit }: Settings,
): Equations {
  const { length } = pencil;
  const value = new Float64Array(length);
  const f: BvpFunction = (x, y, out, p) => {
    pencil.addSlope(1, x, p, y, out);
    out[length] = dot(phi.at(x, value), y);
    for (let j = 0; p.length === 2 && j < length; j += 2) out[length + 1] += value[j] * y[j + 1] - value[j + 1] * y[j];
  };
  const bc: BoundaryConditions = (ya, yb, out, p) => {
    pencil.addConditions(1, p, ya, yb, out);
    out.set([...ya.subarray(length), yb[length] - 1, ...yb.subarray(length + 1)], length);
  };
  // The integral only fixes the scale, so its error is of no account. A real or imaginary part that happens to vanish
  // is measured against its partner.
  const peaks = value.map((_, j) =>
    phi.mesh.reduce((peak, _x, i) => Math.max(peak, Math.abs(phi.x[i * phi.stride + j])), 0),
  );
  const peakOf = (j: number): number => Math.max(peaks[j], lambda.length === 2 ? peaks[j ^ 1] : 0);
  const atol = new Float64Array(length + lambda.length).map((_, j) => (j < length ? rtol * peakOf(j) : 1));
  const parameters = lambda.map(() => maxAbs(lambda));
  return equationsOf(new Session(WHERE, atol.length, { rtol, atol, parameters, timeLimit }), f, bc);
}

/** The function that evaluates the first `length` entries of y, normalised. */
function eigenfunctionOf(
  y: Piecewise,
  length: number,
  isComplex: boolean,
): (x: number) => Float64Array | ComplexVector {
  const { mesh } = y;
  const entry = (k: number): Complex => new Complex(y.x[k], isComplex ? y.x[k + 1] : 0);
  let peak = new Complex(0);
  for (let i = 0; i < mesh.length; i++) {
    for (let j = 0; j < length; j += isComplex ? 2 : 1)
      if (entry(i * y.stride + j).abs() > TIE * peak.abs()) peak = entry(i * y.stride + j);
  }
  const factor = peak.conjugate().divide(peak.abs() * normOf(y, length));
  return (x) => {
    const raw = y
      .at(checkBetween('at', 'x', x, mesh[0], mesh[mesh.length - 1]), new Float64Array(y.states))
      .slice(0, length);
    const value = raw.map((_, j) => (isComplex ? factor.im * (j & 1 ? raw[j - 1] : -raw[j + 1]) : 0));
    axpy(factor.re, raw, value);
    return isComplex ? new ComplexVector(length / 2, value) : value;
  };
}

/**
 * Finds a simple eigenvalue λ near `guess`, and its eigenfunction, of y′ = A(x, λ)·y with L(λ)·y(a) + R(λ)·y(b) = 0.
 * The matrices may depend on λ in any analytic way. No guess at the eigenfunction is needed. The eigenvalue found is
 * normally the nearest, but that is certain only when the guess is clearly nearer to it than to any other.
 *
 * @throws ConvergenceError if no eigenvalue is found, as when a real guess has only complex ones near it.
 * @example
 * // A string with a damper along it: y″ = (λ² + 0.2λ)·y with y(0) = y(π) = 0.
 * solveEigenBvp({
 *   size: 2, mesh: [0, Math.PI], guess: { re: 0, im: 1.1 },
 *   matrix(x, lambda, a) { a.set(0, 1, 1); a.set(1, 0, lambda.multiply(lambda.add(0.2))); },
 *   boundary(lambda, left, right) { left.set(0, 0, 1); right.set(1, 0, 1); },
 * }).value; // -0.1 + 0.994987i
 */
export function solveEigenBvp(problem: EigenBvpProblem<number, Matrix>): EigenBvpResult<number, Float64Array>;
export function solveEigenBvp(
  problem: EigenBvpProblem<Complex, ComplexMatrix, ComplexLike>,
): EigenBvpResult<Complex, ComplexVector>;
export function solveEigenBvp(problem: unknown): EigenBvpResult<number | Complex, Float64Array | ComplexVector> {
  const settings = checkNamed(WHERE, problem, FIELDS, ['size', 'matrix', 'boundary', 'mesh', 'guess']);
  const { guess, onFailure } = settings;
  const [given, rules] = planMesh(WHERE, settings.mesh, settings);
  const mesh = splitMesh(given, () => Math.ceil(LEAST_INTERVALS / (given.length - 1)));
  const lambda = typeof guess === 'number' ? Float64Array.of(guess) : Float64Array.of(guess.re, guess.im);
  const pencil = new Pencil(settings);
  const { length } = pencil;
  const phi = iterateInversely(pencil, mesh, lambda);
  if (typeof phi === 'string') {
    const unknown = (): Float64Array => new Float64Array(length).fill(NaN);
    const at = (): Float64Array | ComplexVector =>
      lambda.length === 2 ? new ComplexVector(length / 2, unknown()) : unknown();
    return giveUp(
      WHERE,
      phi,
      withMethods({ value: guess, error: Infinity, mesh, converged: false }, { at }),
      onFailure,
    );
  }
  const equations = augment(pencil, phi, lambda, settings);
  const value = new Float64Array(length + lambda.length);
  const start = (points: Float64Array): Piecewise =>
    new Piecewise(
      WHERE,
      points,
      defaultPoints(equations.session.scales.tightestRtol),
      Array<number>(value.length).fill(1),
      lambda,
    ).sample((x) => phi.at(x, value.fill(1)));
  const { solution, estimate, failure } = solveAdaptively(equations, mesh, start, rules);
  const data = {
    value: pencil.valueOf(solution.parameters),
    error: estimate.parameterError,
    mesh: solution.mesh.slice(),
    converged: true,
  };
  const result = withMethods(data, { at: eigenfunctionOf(solution, length, lambda.length === 2) });
  return failure === undefined ? result : giveUp(WHERE, failure, result, onFailure);
}
