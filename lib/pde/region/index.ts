export {
  type FarField,
  type LaplaceProblem2d,
  type LaplaceSolution2d,
  solveLaplace2d,
} from './boundary-integral/laplace.js';
export type { MaterialFunction, MaterialPoint, MaterialTerms } from './elements/material.js';
export {
  type FiniteElementProblem2d,
  type FiniteElementProgress,
  type FiniteElementSolution2d,
  solveFiniteElement2d,
} from './elements/solve.js';
export { type RegionMeshProblem, triangulateRegion } from './mesh/lattice.js';
export { type PolygonMeshOptions, triangulatePolygons } from './mesh/polygons.js';
export { TriangleMesh, type TriangleMeshJson, type TriangleMeshLike } from './mesh/triangle-mesh.js';
