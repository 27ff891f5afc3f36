// Complex Bessel and Coulomb functions over consecutive orders.
import { checkInteger, oneOf } from '../../core/check.js';
import { ComplexVector } from '../../core/complex-vector.js';
import { type Complex, type ComplexLike, toComplex, toFiniteComplex } from '../../core/complex.js';
import { checkOptions } from '../../core/options.js';
import { cylinder } from '../bessel/cylinder.js';
import {
  MAX_COUNT,
  MAX_WIDE_COUNT,
  type Relation,
  SEQUENCE_OPTIONS,
  type SequenceOptions,
  besselRelation,
  tabulate,
} from '../bessel/recurrence.js';
import type { BesselKind } from '../bessel/sequence.js';
import type { CoulombKind } from '../coulomb/wide.js';
import { spherical } from './bessel.js';
import { coulomb } from './coulomb.js';
import { timesI } from './support.js';

/** The functions that {@link besselSequence} tabulates: the real kinds, and the Hankel functions. */
export type ComplexBesselKind = BesselKind | 'H1' | 'H2' | 'sphericalH1' | 'sphericalH2';

const CYLINDER_OF = {
  J: 'J',
  Y: 'Y',
  I: 'I',
  K: 'K',
  H1: 'H1',
  H2: 'H2',
  sphericalJ: 'J',
  sphericalY: 'Y',
  sphericalH1: 'H1',
  sphericalH2: 'H2',
} as const;

const checkBesselKind = oneOf(...Object.keys(CYLINDER_OF));
const checkCoulombKind = oneOf('F', 'G', 'H+', 'H-');

/**
 * A Bessel or Hankel function at the orders ν, ν + 1, … ν + count − 1, for real or complex ν. The error is at most some
 * forty units in the last place more than the single function's. A spherical kind is scaled as its cylinder function.
 *
 * @throws `ArgumentError` for an unknown kind or option, unless ν is finite, or if `count` is not an integer from 0 to
 * 10⁶ (to 1000 for a complex order).
 * @example
 * besselSequence('H1', 0.25, 10, { re: 3, im: 40 }, { scaled: true }).get(9);
 */
export function besselSequence(
  kind: ComplexBesselKind,
  nu: number | ComplexLike,
  count: number,
  z: number | ComplexLike,
  options?: SequenceOptions,
): ComplexVector {
  const where = 'besselSequence';
  checkBesselKind(where, 'kind', kind);
  const order = toFiniteComplex(where, 'nu', nu);
  checkInteger(where, 'count', count, 0, order.im === 0 ? MAX_COUNT : MAX_WIDE_COUNT);
  const x = toComplex(where, 'z', z);
  const form = checkOptions(where, options, SEQUENCE_OPTIONS);
  const base = CYLINDER_OF[kind];
  const f = base === kind ? cylinder : spherical;
  const relation = form.derivative ? undefined : besselRelation(base, base === kind ? order : order.add(0.5), x);
  return new ComplexVector(
    count,
    tabulate(where, count, (k) => f(base, order.add(k), x, form), relation),
  );
}

/** DLMF 33.4.2, with the roots that match the continuous ln Γ. */
function coulombRelation(l: Complex, eta: Complex, z: Complex): (k: number) => Relation {
  const r = (n: Complex): Complex =>
    n
      .add(timesI(eta))
      .sqrt()
      .multiply(n.subtract(timesI(eta)).sqrt())
      .divide(n);
  const s = (n: Complex): Complex => n.divide(z).add(eta.divide(n));
  return (k) => ({ below: r(l.add(k)), middle: s(l.add(k)).add(s(l.add(k + 1))), above: r(l.add(k + 1)) });
}

/**
 * A Coulomb function at the orders l, l + 1, … l + count − 1; see {@link coulombF}. Scaling multiplies F and G by
 * e^−|Im z|, and H± by e^∓iz. The error is at most some forty units in the last place more than the single function's.
 *
 * @throws `ArgumentError` for an unknown kind or option, unless l and η are finite, or if `count` is not an integer
 * from 0 to 1000.
 * @example
 * coulombSequence('F', 0, 5, { re: 1, im: 0.5 }, { re: 6, im: 1 }, { derivative: true }).get(4);
 */
export function coulombSequence(
  kind: CoulombKind,
  l: number | ComplexLike,
  count: number,
  eta: number | ComplexLike,
  z: number | ComplexLike,
  options?: SequenceOptions,
): ComplexVector {
  const where = 'coulombSequence';
  checkCoulombKind(where, 'kind', kind);
  const order = toFiniteComplex(where, 'l', l);
  checkInteger(where, 'count', count, 0, MAX_WIDE_COUNT);
  const charge = toFiniteComplex(where, 'eta', eta);
  const x = toComplex(where, 'z', z);
  const form = checkOptions(where, options, SEQUENCE_OPTIONS);
  const relation = form.derivative ? undefined : coulombRelation(order, charge, x);
  return new ComplexVector(
    count,
    tabulate(where, count, (k) => coulomb(kind, order.add(k), charge, x, form), relation),
  );
}
