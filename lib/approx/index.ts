/**
 * Chebyshev, minimax and Padé approximation, and sums of series.
 *
 * @module householder/approx
 */

export { type ChebyshevOptions, type ChebyshevResult, chebyshev } from './chebyshev/approximate.js';
export { ChebyshevRational, type ChebyshevRationalJson, chebyshevPade } from './chebyshev/ratio.js';
export { ChebyshevSeries, type ChebyshevSeriesJson, type TruncateOptions } from './chebyshev/series.js';
export { chebyshevPoints } from './chebyshev/transform.js';
export { type DiscreteMinimaxOptions, discreteMinimax } from './minimax/discrete.js';
export type { DiscreteMinimaxResult, SharedMinimaxOptions } from './minimax/problem.js';
export { type MinimaxOptions, type MinimaxResult, minimax } from './minimax/remez.js';
export { type PadeOptions, type PadeResult, pade } from './pade.js';
export {
  type PolynomialOptions,
  polynomialAt,
  polynomialDerivatives,
  rationalAt,
  rationalDerivatives,
} from './polynomial.js';
export { Rational, type RationalJson } from './rational.js';
export { type SequenceLimit, type SequenceLimitOptions, sequenceLimit } from './series/limit.js';
export { type SumSeriesOptions, type SumSeriesResult, sumSeries } from './series/sum.js';
export { type ChebyshevSumOptions, chebyshevSum, trigonometricSum } from './sums.js';
