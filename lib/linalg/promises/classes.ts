// The classes whose instances cross between threads as arguments or results.
import { CORE_CLASSES, type ClassTable } from '../../core/transfer.js';
import { BandMatrix, ComplexBandMatrix } from '../band/band-matrix.js';
import { BandedCholesky } from '../band/cholesky.js';
import { BandedLu } from '../band/lu.js';
import { Cholesky } from '../cholesky.js';
import { Lu } from '../lu.js';
import { CirculantFactors } from '../structured/circulant.js';
import { Ldl } from '../structured/ldl.js';
import { ToeplitzFactors } from '../structured/toeplitz.js';
import { TriangularFactors } from '../structured/triangular.js';

export const LINALG_CLASSES: ClassTable = {
  ...CORE_CLASSES,
  BandedCholesky,
  BandedLu,
  BandMatrix,
  Cholesky,
  CirculantFactors,
  ComplexBandMatrix,
  Ldl,
  Lu,
  ToeplitzFactors,
  TriangularFactors,
};
