export { TriangleMesh, type TriangleMeshJson, type TriangleMeshLike } from './mesh/triangle-mesh.js';
