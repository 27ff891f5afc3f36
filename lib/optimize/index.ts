export {
  bracketMinimum,
  minimizeScalar,
  type BracketMinimumOptions,
  type MinimizeScalarOptions,
  type MinimumBracket,
  type ScalarMinimum,
} from './scalar/minimize-scalar.js';
export type { ByConstraint, LinearConstraints, RegionOptions } from './limits.js';
export { minimizeQuadratic, type QuadraticMinimum, type QuadraticOptions } from './quadratic/minimize-quadratic.js';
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
