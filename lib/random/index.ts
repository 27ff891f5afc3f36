/**
 * Seeded generators, samplers and quasi-random sequences.
 *
 * @module householder/random
 */

export type { RngAlgorithm } from './algorithms.js';
export { type DensityOptions, densitySampler } from './inversion/density.js';
export { type HistogramSamplerOptions, type Sampler, histogramSampler } from './inversion/sampler.js';
export { type MultivariateNormalParameters, type VectorSampler, multivariateNormal } from './multivariate-normal.js';
export type { RandomOptions } from './options.js';
export { faure, halton } from './quasi/prime-base.js';
export type { QuasiRandomOptions, QuasiRandomSequence } from './quasi/sequence.js';
export { sobol } from './quasi/sobol.js';
export { type DirectionOptions, Rng, type RngJson, type RngOptions, createRng } from './rng.js';
export type { Seed } from './seeding.js';
