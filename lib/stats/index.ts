/**
 * Distributions, descriptive statistics, tests and histograms.
 *
 * @module householder/stats
 */

export type { VarianceOptions, WeightOptions } from './descriptive/centering.js';
export {
  type CorrelationOptions,
  type CorrelationResult,
  correlation,
  correlationMatrix,
  correlationPValue,
  covariance,
  covarianceMatrix,
} from './descriptive/correlation.js';
export { type Summary, mean, standardDeviation, summarize, variance } from './descriptive/moments.js';
export { type QuantileOptions, median, quantile } from './descriptive/quantiles.js';
export { type BetaParameters, type FisherFParameters, beta, fisherF, studentT } from './distributions/beta.js';
export {
  type BivariateDistribution,
  type BivariateNormalParameters,
  bivariateNormal,
} from './distributions/bivariate-normal.js';
export type { ContinuousDistribution, Distribution, TailFunctions } from './distributions/continuous.js';
export { type BinomialParameters, type PoissonParameters, binomial, poisson } from './distributions/counts.js';
export type { DiscreteDistribution } from './distributions/discrete.js';
export {
  type CauchyParameters,
  type ExponentialParameters,
  type UniformParameters,
  type WeibullParameters,
  cauchy,
  exponential,
  uniform,
  weibull,
} from './distributions/elementary.js';
export {
  type DensityDistribution,
  type DensityTableOptions,
  fromDensity,
  fromDensityTable,
} from './distributions/from-density.js';
export { type DegreesOfFreedom, type GammaParameters, chiSquared, gamma } from './distributions/gamma.js';
export { type HypergeometricParameters, hypergeometric } from './distributions/hypergeometric.js';
export { kolmogorov } from './distributions/kolmogorov.js';
export { type LandauDistribution, landau } from './distributions/landau.js';
export { type NoncentralParameters, noncentralChiSquared } from './distributions/noncentral-chi-squared.js';
export { noncentralT } from './distributions/noncentral-t.js';
export { type LogNormalParameters, type NormalParameters, logNormal, normal } from './distributions/normal.js';
export { type VavilovParameters, vavilov } from './distributions/vavilov.js';
export {
  type Binning,
  type EqualBins,
  type HistogramAxis,
  type RoundBinsOptions,
  roundBins,
} from './histogram/axis.js';
export type { CellsJson } from './histogram/cells.js';
export { Histogram1d, type Histogram1dJson } from './histogram/histogram1d.js';
export { Histogram2d, type Histogram2dJson } from './histogram/histogram2d.js';
export {
  type ChiSquaredOptions,
  type ChiSquaredResult,
  chiSquaredTest,
  contingencyTest,
} from './hypothesis/chi-squared.js';
export {
  type Alternative,
  type KolmogorovSmirnovOptions,
  type KolmogorovSmirnovParameters,
  type KolmogorovSmirnovResult,
  kolmogorovSmirnov,
  kolmogorovSmirnovTest,
} from './hypothesis/kolmogorov-smirnov.js';
