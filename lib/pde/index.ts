/**
 * Partial differential equations in one, two and three dimensions.
 *
 * @module householder/pde
 */

export * from './adaptive/index.js';
export * from './one-dimension/index.js';
export * from './region/index.js';
export * from './conditions/index.js';
export * from './rectangle/index.js';
