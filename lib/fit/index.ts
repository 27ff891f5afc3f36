export type { Estimate, Fit, Goodness, NameOptions } from './result.js';
export type { DataErrorOptions, WeightOptions } from './weighting.js';
export { type Design, type LinearFit, type LinearFitOptions, linearFit } from './linear/linear-fit.js';
export { type PolynomialFit, type PolynomialFitOptions, polynomialFit } from './linear/polynomial-fit.js';
export { type CurveFit, type CurveFitOptions, curveFit } from './nonlinear/curve-fit.js';
export {
  type LeastSquaresOptions,
  type LeastSquaresStepsOptions,
  type Linearization,
  leastSquares,
  leastSquaresSteps,
} from './nonlinear/least-squares.js';
export type { LossName } from './nonlinear/loss.js';
export type { FitProgress, NonlinearFit, NonlinearFitOptions } from './nonlinear/options.js';
