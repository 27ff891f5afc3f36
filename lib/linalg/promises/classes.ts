// The classes whose instances cross between threads as arguments or results.
import { CORE_CLASSES, type ClassTable } from '../../core/transfer.js';
import { BandMatrix, ComplexBandMatrix } from '../band/band-matrix.js';
import { Cholesky } from '../cholesky.js';
import { Lu } from '../lu.js';

export const LINALG_CLASSES: ClassTable = { ...CORE_CLASSES, BandMatrix, Cholesky, ComplexBandMatrix, Lu };
