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
