export type { ComplexValue, RealValue, Scaled } from './scaled.js';
export {
  findRoot,
  rootSteps,
  type FindRootOptions,
  type RootResult,
  type RootStepsOptions,
} from './scalar/find-root.js';
