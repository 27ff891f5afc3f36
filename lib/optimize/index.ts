/**
 * Minimisation with or without constraints, and linear, integer and quadratic programs.
 *
 * @module householder/optimize
 */

export {
  bracketMinimum,
  minimizeScalar,
  type BracketMinimumOptions,
  type MinimizeScalarOptions,
  type MinimumBracket,
  type ScalarMinimum,
} from './scalar/minimize-scalar.js';
export type { ByConstraint, LinearConstraints, RegionOptions } from './limits.js';
export {
  minimizeQuadratic,
  type QuadraticMinimum,
  type QuadraticOptions,
  type QuadraticProgress,
} from './quadratic/minimize-quadratic.js';
export { minimize } from './minimize.js';
export type {
  Gradient,
  MinimizeMethod,
  MinimizeOptions,
  MinimizeProgress,
  MinimizeStatus,
  Minimum,
  NonlinearConstraint,
  Objective,
} from './options.js';
export { minimizeGlobal, type GlobalMinimum, type GlobalOptions } from './global/minimize-global.js';
export { solveLinearProgram } from './linear-program/solve-linear-program.js';
export type { LinearProgram } from './linear-program/program.js';
export type {
  Basis,
  BasisStatus,
  LinearProgramOptions,
  LinearProgramProgress,
  LinearProgramSolution,
} from './linear-program/options.js';
export { extremeRays, type Cone, type ExtremeRaysOptions } from './extreme-rays.js';
