/**
 * Special functions of a real variable.
 *
 * @module householder/special
 */

export * from './classical.js';
export * from './differential-equations.js';
