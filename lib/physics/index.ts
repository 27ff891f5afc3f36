/**
 * Constants, units, four-vectors and phase space.
 *
 * @module householder/physics
 */

export type { PhysicalConstants } from './codata.js';
export { type Constant, type ConstantName, type Constants, constant, constants } from './constants.js';
export { FourVector, type FourVectorJson, type FourVectorLike } from './four-vector.js';
export { type PolarAngles, cross, rotate, rotatePolarFrame, wrapAngle } from './geometry.js';
export { type PhaseSpace, type PhaseSpaceEvent, type PhaseSpaceParameters, phaseSpace } from './phase-space.js';
export { type SphereAndCylinder, sphereCylinderVolume } from './sphere-cylinder.js';
export { convertUnits } from './units/convert.js';
