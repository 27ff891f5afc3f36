// The Jacobi elliptic functions by the descending Landen transformation (DLMF 22.7), arranged so that no step cancels:
// cn and dn keep their relative accuracy when m is near 1.
import { toNumber } from '../kernel/argument.js';
import { TWO_PI } from '../kernel/constants.js';
import { MAX_MEAN_STEPS } from './complete.js';

/** The three Jacobi elliptic functions at one point. */
export interface JacobiElliptic<T = number> {
  /** sn, the sine of the amplitude. */
  sn: T;
  /** cn, the cosine of the amplitude. */
  cn: T;
  /** dn, the derivative of the amplitude. */
  dn: T;
}

/** The last values computed, and the angle that the amplitude oscillates about. */
const last = { sn: NaN, cn: NaN, dn: NaN, angle: NaN };
/** The ratios of geometric to arithmetic mean on the way down. */
const ratios = new Float64Array(MAX_MEAN_STEPS);

function store(sn: number, cn: number, dn: number, angle: number): typeof last {
  last.sn = sn;
  last.cn = cn;
  last.dn = dn;
  last.angle = angle;
  return last;
}

function byLanden(u: number, mc: number): typeof last {
  let arithmetic = 1;
  let geometric = Math.sqrt(mc);
  let levels = 0;
  for (let isLast = mc === 1; !isLast && levels < MAX_MEAN_STEPS; levels++) {
    ratios[levels] = geometric / arithmetic;
    isLast = Math.abs(ratios[levels] - 1) < 1e-8;
    const product = arithmetic * geometric;
    arithmetic = (arithmetic + geometric) / 2;
    geometric = Math.sqrt(product);
  }
  const angle = u * arithmetic;
  let sn = Math.sin(angle);
  let cn = Math.cos(angle);
  let dn = 1 + 0 * sn;
  while (levels-- > 0) {
    // With k = (1 − r)/(1 + r), these are (1 + r)(1 ± k sn²) as sums of positive terms.
    const r = ratios[levels];
    const sine2 = sn * sn;
    const cosine2 = cn * cn;
    const plus = 2 * sine2 + (1 + r) * cosine2;
    cn *= (dn * (1 + r)) / plus;
    dn = (2 * r * sine2 + (1 + r) * cosine2) / plus;
    sn *= 2 / plus;
    // Restoring sn² + cn² = 1 keeps the rounding errors from doubling at each level.
    const norm = 1.5 - (sn * sn + cn * cn) / 2;
    sn *= norm;
    cn *= norm;
  }
  return store(sn, cn, dn, angle);
}

/** sn, cn and dn for the complementary parameter mc = 1 − m. The result is overwritten by the next call. */
export function jacobiByComplement(u: number, mc: number): Readonly<typeof last> {
  if (!Number.isFinite(mc)) return store(NaN, NaN, NaN, NaN);
  if (Math.abs(u) * (1 + Math.sqrt(Math.abs(mc))) < 1e-9) return store(u, 1, 1, 0);
  if (mc > 0) return byLanden(u, mc);
  if (mc === 0) return store(Math.tanh(u), 1 / Math.cosh(u), 1 / Math.cosh(u), 0);
  const k = Math.sqrt(1 - mc);
  const { sn, cn, dn } = byLanden(u * k, mc / (mc - 1));
  return store(sn / k, dn, cn, 0);
}

/**
 * sn, cn and dn together, for any real u and parameter m = k². The error is that of a change of u by a few units in
 * its last place.
 *
 * @example
 * const { sn, cn, dn } = jacobiElliptic(1, 0.5); // 0.8030, 0.5960, 0.8232
 */
export function jacobiElliptic(u: number, m: number): JacobiElliptic {
  u = toNumber(u);
  m = toNumber(m);
  const { sn, cn, dn } = jacobiByComplement(u, 1 - m);
  return { sn, cn, dn };
}

/**
 * The Jacobi elliptic function sn(u, m), with the domain and accuracy of {@link jacobiElliptic}.
 *
 * @example
 * jacobiSn(1, 1); // tanh 1
 */
export function jacobiSn(u: number, m: number): number {
  u = toNumber(u);
  m = toNumber(m);
  return jacobiByComplement(u, 1 - m).sn;
}

/**
 * The Jacobi elliptic function cn(u, m), with the domain and accuracy of {@link jacobiElliptic}.
 *
 * @example
 * jacobiCn(1, 0); // cos 1
 */
export function jacobiCn(u: number, m: number): number {
  return jacobiByComplement(u, 1 - m).cn;
}

/**
 * The Jacobi elliptic function dn(u, m), with the domain and accuracy of {@link jacobiElliptic}.
 *
 * @example
 * jacobiDn(1, 0.5); // 0.8231610016315963
 */
export function jacobiDn(u: number, m: number): number {
  return jacobiByComplement(u, 1 - m).dn;
}

/**
 * The amplitude am(u, m), the continuous angle whose sine is sn and whose cosine is cn; it inverts `ellipticF`. It has
 * the domain and accuracy of {@link jacobiElliptic}.
 *
 * @example
 * jacobiAmplitude(1.0832167728451687, 0.5); // 1
 */
export function jacobiAmplitude(u: number, m: number): number {
  const { sn, cn, angle } = jacobiByComplement(u, 1 - m);
  const principal = Math.atan2(sn, cn);
  const turns = Math.round((angle - principal) / TWO_PI);
  return turns === 0 ? principal : principal + TWO_PI * turns;
}
