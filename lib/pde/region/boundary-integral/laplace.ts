// Laplace's equation in a plane region, by collocation of Green's formula on its boundary:
//     u(x) = ∮ (G·∂u/∂n − u·∂G/∂n) ds + C,   G = −log r / 2π.
// The constant C is the level at infinity of an exterior problem. Inside it is 0, but it is kept as an unknown, with
// the equation ∮ ∂u/∂n ds = 0, so that no size of region makes the equations singular.
import {
  arrayOf,
  checkBoolean,
  checkFinite,
  checkFunction,
  checkPositive,
  integerIn,
  invalid,
} from '../../../core/check.js';
import { hypot } from '../../../core/complex.js';
import { ArgumentError, SingularMatrixError } from '../../../core/errors.js';
import { Matrix, type MatrixLike, toFiniteMatrix } from '../../../core/matrix.js';
import { allocate, checkMemory } from '../../../core/memory.js';
import { type Checked, type OptionChecks, checkNamed, objectOf } from '../../../core/options.js';
import { dot } from '../../../core/vector.js';
import { solve } from '../../../linalg/solve.js';
import {
  type CompatibilityOptions,
  type CompatibilityOutcome,
  checkBalance,
  checkIncompatible,
} from '../../conditions/compatibility.js';
import { type EdgeCondition, readCondition } from '../../conditions/edge-condition.js';
import { type DirectProgressOptions, checkDirectProgress, partCounter } from '../../conditions/progress.js';
import { checkPolygon, insideTest, outlineOf, properSides, signedArea } from '../mesh/outline.js';
import { greensFormula } from './potential.js';
import { type Panel, PanelBasis, cutContour } from './panels.js';

/** Far from the contours of an exterior problem, u tends to `constant` + `logarithm`·log r. */
export interface FarField {
  /** The constant. */
  constant: number;
  /** The factor of log r: the total flux outward, over 2π. */
  logarithm: number;
}

/** The argument of {@link solveLaplace2d}. */
export interface LaplaceProblem2d extends CompatibilityOptions, DirectProgressOptions {
  /** Closed polygons that do not touch, each as rows (x, y) in either sense. One inside another bounds a hole. */
  contours: readonly MatrixLike[];
  /** Whether the region is the one that reaches to infinity; false by default. */
  exterior?: boolean;
  /** Fills the condition, with the normal pointing out of the region. Side k of a contour starts at its vertex k. */
  boundary: (
    x: number,
    y: number,
    out: EdgeCondition,
    normal: Float64Array,
    place: { contour: number; side: number },
  ) => unknown;
  /** The mean length of the panels into which a side is cut. The default is a 64th of the whole boundary. */
  spacing?: number;
  /** The degree of the polynomials on each panel, from 0 to 6; 2 by default. */
  degree?: number;
  /**
   * One of the two numbers of the far field of an exterior problem; the other is found. The default is a `logarithm`
   * of 0, so that u is bounded. If only ∂u/∂n is given, that fixes the logarithm, and the default is a `constant` of 0.
   */
  farField?: Partial<FarField>;
  /** For an interior problem in which only ∂u/∂n is given: the mean of u along the boundary, 0 by default. */
  boundaryMean?: number;
}

/** The result of {@link solveLaplace2d}. */
export interface LaplaceSolution2d extends CompatibilityOutcome {
  /** A row (x, y) for each collocation point, in the order of the contours and their sides. */
  points: Matrix;
  /** The weights with which sums over those points are integrals along the boundary. */
  weights: Float64Array;
  /** u at each point. */
  values: Float64Array;
  /** ∂u/∂n at each point. */
  normalDerivatives: Float64Array;
  /** u anywhere in the region or on its boundary. Throws `ArgumentError` elsewhere. */
  at(x: number, y: number): number;
  /** For an exterior problem, the behaviour of u at infinity. */
  farField?: FarField;
  /** The number of panels and of collocation points. */
  stats: { panels: number; unknowns: number };
}

const WHERE = 'solveLaplace2d';
const MOST_DEGREE = 6;
const DEFAULT_PANELS = 64;
/** The matrix, its factors, and a copy for refinement. */
const BYTES_PER_ENTRY = 24;
/** A polygon of n panels may misjudge the length of a curve by this over n². */
const GEOMETRIC_ERROR = 20;

/** A polygon without repeated vertices, and the user's number for each of its sides. */
function checkContour(where: string, name: string, value: unknown): { xy: Float64Array; sides: number[] } {
  const { data } = toFiniteMatrix(where, name, value);
  return { xy: checkPolygon(where, name, value), sides: properSides(data) };
}

const ARGUMENTS = {
  contours: arrayOf(checkContour),
  exterior: checkBoolean,
  boundary: checkFunction<LaplaceProblem2d['boundary']>,
  spacing: checkPositive,
  degree: integerIn(0, MOST_DEGREE),
  farField: objectOf({ constant: checkFinite, logarithm: checkFinite }),
  boundaryMean: checkFinite,
  incompatible: checkIncompatible,
  onProgress: checkDirectProgress,
} satisfies OptionChecks<LaplaceProblem2d>;

type Problem = Checked<typeof ARGUMENTS, 'contours' | 'boundary'>;

/** A collocation point, where u = u0 + uRate·z and ∂u/∂n = q0 + qRate·z satisfy the condition for any unknown z. */
interface Site {
  readonly x: number;
  readonly y: number;
  readonly weight: number;
  readonly u0: number;
  readonly uRate: number;
  q0: number;
  readonly qRate: number;
}

function makePanels(problem: Problem, degree: number): Panel[] {
  const { exterior = false, spacing } = problem;
  const contours = problem.contours.map(({ xy }) => xy);
  const lengths = contours.map((xy) =>
    Array.from({ length: xy.length / 2 }, (_, k) =>
      hypot(xy[(2 * k + 2) % xy.length] - xy[2 * k], xy[(2 * k + 3) % xy.length] - xy[2 * k + 1]),
    ),
  );
  const total = (lists: number[][]): number => lists.flat().reduce((sum, value) => sum + value, 0);
  const size = spacing ?? total(lengths) / DEFAULT_PANELS;
  const counts = lengths.map((list) => list.map((length) => Math.ceil((length / size) * (1 - 1e-9))));
  checkMemory(WHERE, BYTES_PER_ENTRY * (total(counts) * (degree + 1)) ** 2);
  if (!outlineOf(contours).isSimple)
    throw new ArgumentError(`${WHERE}: contours must not touch or cross each other, or themselves`);
  const tests = contours.map(insideTest);
  return contours.flatMap((xy, k) => {
    const depth = tests.filter((holds, other) => other !== k && holds(xy[0], xy[1])).length;
    const enclosesRegion = (depth % 2 === 0) !== exterior;
    return cutContour(xy, k, signedArea(xy) > 0 !== enclosesRegion, counts[k]);
  });
}

function makeSites({ boundary, contours }: Problem, panels: readonly Panel[], { rule }: PanelBasis): Site[] {
  return panels.flatMap(({ x: cx, y: cy, tx, ty, half, contour, side }) =>
    Array.from(rule.nodes, (t, j) => {
      const [x, y, weight] = [cx + t * half * tx, cy + t * half * ty, half * rule.weights[j]];
      const { a, b, c } = readCondition(
        WHERE,
        (...args) => boundary(...args, { contour, side: contours[contour].sides[side] }),
        x,
        y,
        ty,
        -tx,
      );
      return Math.abs(b) < Math.abs(a) * half
        ? { x, y, weight, u0: c / a, uRate: -b / a / half, q0: 0, qRate: 1 / half }
        : { x, y, weight, u0: 0, uRate: 1, q0: c / b, qRate: -a / b };
    }),
  );
}

/** Takes the mean from the flux of an interior Neumann problem, and returns it. */
function balanceFlux(sites: readonly Site[], panels: number, { incompatible }: Problem): number {
  const length = sites.reduce((sum, { weight }) => sum + weight, 0);
  const mean = sites.reduce((sum, { weight, q0 }) => sum + weight * q0, 0) / length;
  const magnitude = sites.reduce((sum, { weight, q0 }) => sum + weight * Math.abs(q0), 0) / length;
  checkBalance(WHERE, mean, { magnitude, excuse: (GEOMETRIC_ERROR * magnitude) / (panels * panels) }, incompatible);
  for (const site of sites) site.q0 -= mean;
  return mean;
}

/** Fills the last equation, which says what happens at infinity or fixes the level, and returns its right side. */
function closingEquation(problem: Problem, sites: readonly Site[], isNeumann: boolean, row: Float64Array): number {
  const { exterior = false, farField: { constant, logarithm } = {}, boundaryMean } = problem;
  if (problem.farField && !exterior) throw new ArgumentError(`${WHERE}: farField is only for an exterior problem`);
  if (boundaryMean !== undefined && (exterior || !isNeumann)) {
    throw new ArgumentError(`${WHERE}: boundaryMean is only for an interior problem in which only ∂u/∂n is given`);
  }
  if (logarithm !== undefined && (isNeumann || constant !== undefined)) {
    throw new ArgumentError(`${WHERE}: farField.logarithm cannot be chosen as well as the constant, or the whole flux`);
  }
  if (exterior && (isNeumann || constant !== undefined)) {
    row[sites.length] = 1;
    return constant ?? 0;
  }
  sites.forEach(({ weight, qRate }, j) => (row[j] = isNeumann ? weight : weight * qRate));
  if (isNeumann) return (boundaryMean ?? 0) * row.reduce((sum, weight) => sum + weight);
  return sites.reduce((flux, { weight, q0 }) => flux - weight * q0, -2 * Math.PI * (logarithm ?? 0));
}

/** The unknown of each site, and then C. */
function collocate(
  problem: Problem,
  panels: readonly Panel[],
  basis: PanelBasis,
  sites: readonly Site[],
  isNeumann: boolean,
) {
  const n = sites.length;
  const { single, double, rule } = basis;
  const matrix = new Matrix(n + 1, n + 1, allocate(WHERE, (n + 1) * (n + 1)));
  const { data } = matrix;
  const rhs = new Float64Array(n + 1);
  rhs[n] = closingEquation(problem, sites, isNeumann, data.subarray(n * (n + 1)));
  const finishPart = partCounter(WHERE, n + 1, problem);
  sites.forEach(({ x, y, u0, uRate }, i) => {
    const row = i * (n + 1);
    for (let p = 0, j = 0; p < panels.length; p++) {
      basis.place(panels[p], x, y);
      if (i >= j && i < j + single.length) [basis.along, basis.across] = [rule.nodes[i - j], 0];
      basis.integrate(panels[p].half);
      for (let k = 0; k < single.length; k++, j++) {
        const site = sites[j];
        data[row + j] = double[k] * site.uRate - single[k] * site.qRate;
        rhs[i] += single[k] * site.q0 - double[k] * site.u0;
      }
    }
    data[row + i] += uRate;
    data[row + n] = -1;
    rhs[i] -= u0;
    finishPart();
  });
  let unknowns: Float64Array;
  try {
    unknowns = solve(matrix, rhs);
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new SingularMatrixError(`${WHERE}: the conditions do not determine u in every piece of the region`, error);
  }
  finishPart();
  return unknowns;
}

/**
 * Solves Laplace's equation inside or outside closed polygons by the boundary integral method, with Dirichlet, Neumann
 * or mixed conditions. It finds the missing boundary data, from which `at` gives u anywhere. For a smooth solution the
 * error falls at least as the spacing to the power `degree` + 1. Memory grows as the square of the collocation points.
 *
 * @throws `ArgumentError` if contours touch; `SingularMatrixError` if there is no solution, or more than one;
 * `LimitError` if the matrix does not fit in memory.
 * @example
 * const plate = solveLaplace2d({
 *   contours: [[[0, 0], [1, 0], [1, 1], [0, 1]]],
 *   boundary(x, y, out, normal, { side }) { out.a = 1; out.c = side === 0 ? 1 : 0; },
 * });
 * plate.at(0.5, 0.5); // 0.25
 */
export function solveLaplace2d(problem: LaplaceProblem2d): LaplaceSolution2d {
  const checked = checkNamed(WHERE, problem, ARGUMENTS, ['contours', 'boundary']);
  const { contours, exterior = false, degree = 2 } = checked;
  if (contours.length === 0) throw invalid(WHERE, 'contours', 'an array of one or more polygons', contours);
  const panels = makePanels(checked, degree);
  const basis = new PanelBasis(WHERE, degree);
  const sites = makeSites(checked, panels, basis);
  const isNeumann = sites.every(({ qRate }) => qRate === 0);
  const removedConstant = isNeumann && !exterior ? balanceFlux(sites, panels.length, checked) : 0;
  const z = collocate(checked, panels, basis, sites, isNeumann);
  const values = Float64Array.from(sites, ({ u0, uRate }, j) => u0 + uRate * z[j]);
  const normalDerivatives = Float64Array.from(sites, ({ q0, qRate }, j) => q0 + qRate * z[j]);
  const weights = Float64Array.from(sites, ({ weight }) => weight);
  const constant = z[sites.length];
  const logarithm = checked.farField?.logarithm ?? -dot(weights, normalDerivatives) / (2 * Math.PI);
  const layers = { values: values.slice(), normalDerivatives: normalDerivatives.slice(), constant, exterior };
  return {
    points: Matrix.from(sites.map(({ x, y }) => [x, y])),
    weights,
    values,
    normalDerivatives,
    at: greensFormula(`${WHERE}(…).at`, panels, basis, layers),
    ...(exterior && { farField: { constant, logarithm } }),
    removedConstant,
    stats: { panels: panels.length, unknowns: sites.length },
  };
}
