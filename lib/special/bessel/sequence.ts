// Real Bessel functions over consecutive orders.
import { checkFinite, checkInteger, checkNumber, oneOf } from '../../core/check.js';
import { partOf } from '../../core/complex-vector.js';
import { Complex } from '../../core/complex.js';
import { checkOptions } from '../../core/options.js';
import { realCylinder } from './cylinder.js';
import { sphericalBesselJPrime, sphericalBesselYPrime } from './derivatives.js';
import { MAX_COUNT, SEQUENCE_OPTIONS, type SequenceOptions, besselRelation, tabulate } from './recurrence.js';
import { sphericalBesselJ, sphericalBesselY } from './spherical.js';

/** The functions that {@link besselSequence} tabulates. */
export type BesselKind = 'J' | 'Y' | 'I' | 'K' | 'sphericalJ' | 'sphericalY';

const checkKind = oneOf('J', 'Y', 'I', 'K', 'sphericalJ', 'sphericalY');

function functionOf(kind: BesselKind, form: SequenceOptions): (nu: number, x: number) => number {
  if (kind === 'sphericalJ') return form.derivative ? sphericalBesselJPrime : sphericalBesselJ;
  if (kind === 'sphericalY') return form.derivative ? sphericalBesselYPrime : sphericalBesselY;
  return realCylinder(kind, form);
}

/**
 * A Bessel function at the orders ν, ν + 1, … ν + count − 1, for any real ν. Domains, overflow and underflow are those
 * of the single function, and the error is at most some forty units in the last place more. Scaling affects only I and
 * K.
 *
 * @throws `ArgumentError` for an unknown kind or option, unless ν is finite and x a number, or if `count` is not an
 * integer from 0 to 10⁶.
 * @example
 * besselSequence('J', 0, 3, 1); // J₀(1), J₁(1), J₂(1)
 */
export function besselSequence(
  kind: BesselKind,
  nu: number,
  count: number,
  x: number,
  options?: SequenceOptions,
): Float64Array {
  const where = 'besselSequence';
  checkKind(where, 'kind', kind);
  checkFinite(where, 'nu', nu);
  checkInteger(where, 'count', count, 0, MAX_COUNT);
  if (!Number.isNaN(x)) checkNumber(where, 'x', x);
  const form = checkOptions(where, options, SEQUENCE_OPTIONS);
  const f = functionOf(kind, form);
  const order = new Complex(kind.startsWith('spherical') ? nu + 0.5 : nu);
  const relation = form.derivative ? undefined : besselRelation(kind, order, new Complex(x));
  return partOf(
    tabulate(where, count, (k) => new Complex(f(nu + k, x)), relation),
    0,
  );
}
