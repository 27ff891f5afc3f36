export type { ComplexValue, RealValue, Scaled } from './scaled.js';
export {
  findRoot,
  rootSteps,
  type FindRootOptions,
  type RootResult,
  type RootStepsOptions,
} from './scalar/find-root.js';
export type {
  NonlinearOptions,
  NonlinearProgress,
  NonlinearResult,
  NonlinearStatus,
  Residuals,
} from './system/options.js';
export { solveNonlinear } from './system/solve-nonlinear.js';
