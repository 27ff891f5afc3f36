export * from './classical.js';
export * from './differential-equations.js';
