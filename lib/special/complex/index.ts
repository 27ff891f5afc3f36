/**
 * Elementary and special functions of a complex variable, on their principal branches.
 *
 * @module householder/special/complex
 */

export * from './classical.js';
export * from './differential-equations.js';
