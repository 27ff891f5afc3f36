/**
 * Initial-value, boundary-value and eigenvalue problems of ordinary differential equations.
 *
 * @module householder/ode
 */

export type { DaeJacobian, DaeResidual, OdeJacobian } from './implicit/system.js';
export {
  type FixedStepOptions,
  type FixedStepSecondOrderOptions,
  fixedStep,
  fixedStepSecondOrder,
} from './ivp/fixed-step.js';
export { type SecondOrderFunction, solveDae, solveIvp, solveSecondOrder } from './ivp/solve.js';
export { type Stepper, createDaeStepper, createStepper } from './ivp/stepper.js';
export type {
  AdjustableOptions,
  DaeOptions,
  DaeStepperOptions,
  EventFunction,
  GlobalError,
  IvpMethod,
  IvpOptions,
  IvpProgress,
  IvpResult,
  IvpStats,
  OdeEvent,
  OutputOptions,
  SecondOrderOptions,
  StepOptions,
  StepperOptions,
} from './ivp/types.js';
export type { OdeFunction } from './methods/system.js';
export { solveBvp } from './bvp/solve-bvp.js';
export {
  type LinearBvpProblem,
  type LinearBvpResult,
  type LinearCondition,
  solveLinearBvp,
} from './bvp/solve-linear-bvp.js';
export { solveShooting } from './bvp/solve-shooting.js';
export type {
  BoundaryConditions,
  BvpFunction,
  BvpGuess,
  BvpOptions,
  BvpProgress,
  BvpResult,
  CommonBvpOptions,
  CommonBvpResult,
  ShootingFunction,
  ShootingOptions,
  ShootingResult,
} from './bvp/types.js';
export { type EigenBvpProblem, type EigenBvpResult, solveEigenBvp } from './eigen/solve-eigen-bvp.js';
export {
  type SturmLiouvilleCount,
  type SturmLiouvilleCountProblem,
  type SturmLiouvilleDensity,
  type SturmLiouvilleDensityProblem,
  type SturmLiouvilleEquation,
  type SturmLiouvilleProblem,
  type SturmLiouvilleResult,
  sturmLiouville,
  sturmLiouvilleCount,
  sturmLiouvilleDensity,
} from './eigen/sturm-liouville.js';
