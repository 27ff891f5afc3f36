export type { RngAlgorithm } from './algorithms.js';
export type { RandomOptions } from './options.js';
export { faure, halton } from './quasi/prime-base.js';
export type { QuasiRandomOptions, QuasiRandomSequence } from './quasi/sequence.js';
export { sobol } from './quasi/sobol.js';
export { type DirectionOptions, Rng, type RngJson, type RngOptions, createRng } from './rng.js';
export type { Seed } from './seeding.js';
