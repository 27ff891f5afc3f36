/**
 * Sorting, searching, permutations, and accurate sums.
 *
 * @module householder/arrays
 */

export { Accumulator, type AccumulatorJson, ComplexAccumulator, type ComplexAccumulatorJson } from './accumulator.js';
export {
  type ArgsortOptions,
  type KeyOptions,
  type RankingOptions,
  type RowOrderOptions,
  argmax,
  argmin,
  argsort,
  argsortRows,
  ranks,
  sortRows,
} from './order.js';
export {
  type PermuteMatrixOptions,
  type PermuteOptions,
  invertPermutation,
  isPermutation,
  permutationCycles,
  permute,
  permuteMatrix,
} from './permutation.js';
export { type RoundOptions, roundSignificant } from './round.js';
export { type SearchOptions, findInterval, findNearest, searchSorted } from './search.js';
export { type SpacingOptions, geomspace, linspace } from './spacing.js';
export { type DotOptions, type SumOptions, dot, sum, sumTerms } from './sum.js';
