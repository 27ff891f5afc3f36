/**
 * Assignment, transportation, graphs, permutations and primes.
 *
 * @module householder/discrete
 */

export { solveAssignment, type Assignment, type AssignmentOptions } from './assignment.js';
export { solveTransportation, type Route, type Transportation, type TransportationOptions } from './transportation.js';
export type { Graph } from './graph.js';
export { shortestPath, shortestPaths, type Path, type PathTree } from './shortest-paths.js';
export { connectedComponents } from './components.js';
export { maximalIndependentSets, type IndependentSetOptions } from './independent-sets.js';
export { factorizeFactorial, firstPrimes, primesUpTo } from './sieve.js';
export { factorize, isPrime } from './factorize.js';
export { combinations, permutationAt, permutationRank, permutations } from './arrangements.js';
