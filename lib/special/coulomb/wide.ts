// Coulomb functions of complex order, charge and argument, from Kummer's and Tricomi's functions of wide numbers (DLMF
// 33.2). C and σ take the continuous ln Γ, as in I. J. Thompson and A. R. Barnett, J. Comput. Phys. 64 (1986) 490.
import type { Complex } from '../../core/complex.js';
import { NOT_A_NUMBER, isFiniteComplex, isLowerHalf } from '../complex/support.js';
import { exp, log, logGamma, pi, reciprocalGamma } from '../wide/functions.js';
import { kummer, tricomi } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';
import type { Form } from '../bessel/cylinder.js';

/** The regular and irregular functions, and H± = G ± iF. */
export type CoulombKind = 'F' | 'G' | 'H+' | 'H-';

const MIRROR = { F: 'F', G: 'G', 'H+': 'H-', 'H-': 'H+' } as const;

/** For Im z ≥ 0, where −2iz stays on the principal branch of U. The result is multiplied by e^shift. */
function upperHalf(kind: CoulombKind, l: Wide, eta: Wide, z: Wide, isPrime: boolean, shift: Wide): Wide {
  const power = l.add(1);
  const a = power.add(eta.timesI());
  const b = power.scale(1);
  if ([a, b, b.subtract(a)].some((x) => x.isPole())) return Wide.unreachable();
  const plus = logGamma(a);
  const minus = logGamma(power.subtract(eta.timesI()));
  const logTwice = log(z.scale(1), 1);
  const w = z.scale(1).timesI().negate();
  // Both functions are (2z)^(l + 1) e^(iz) times a confluent function of w = −2iz.
  const common = logTwice.multiply(power).add(z.timesI().add(shift));
  const withSlope = (value: Wide, slope: () => Wide): Wide =>
    isPrime ? value.multiply(power.divide(z).add(Wide.from(1).timesI())).subtract(slope().timesI().scale(1)) : value;
  const halfCharge = eta.multiply(pi()).scale(-1);
  const regular = (): Wide =>
    withSlope(kummer(a, b, w), () => kummer(a.add(1), b.add(1), w).multiply(a).divide(b))
      .multiply(exp(common.add(plus.add(minus).scale(-1)).subtract(halfCharge)))
      .multiply(reciprocalGamma(b).scale(-1));
  if (kind === 'F') return regular();
  const logW = logTwice.subtract(pi().scale(-1).timesI());
  const phase = plus.subtract(minus).scale(-1).subtract(l.add(0.5).multiply(pi()).timesI());
  const outgoing = withSlope(tricomi(a, b, w, logW), () =>
    tricomi(a.add(1), b.add(1), w, logW).multiply(a.negate()),
  ).multiply(exp(common.add(phase).add(halfCharge)));
  return kind === 'H+'
    ? outgoing
    : outgoing.subtract(
        regular()
          .timesI()
          .scale(kind === 'G' ? 0 : 1),
      );
}

/** A Coulomb function for z ≠ 0. Scaling multiplies F and G by e^−|Im z|, and H± by e^∓iz. */
export function wideCoulomb(kind: CoulombKind, l: Complex, eta: Complex, z: Complex, form: Form): Complex {
  if (isLowerHalf(z)) return wideCoulomb(MIRROR[kind], l.conjugate(), eta.conjugate(), z.conjugate(), form).conjugate();
  if (![l, eta, z].every(isFiniteComplex)) return NOT_A_NUMBER;
  return evaluate(() => {
    const x = Wide.from(z);
    const shift = kind === 'H+' ? x.timesI().negate() : kind === 'H-' ? x.timesI() : Wide.from(-z.im);
    return upperHalf(
      kind,
      Wide.from(l),
      Wide.from(eta),
      x,
      form.derivative === true,
      form.scaled ? shift : Wide.from(0),
    );
  });
}
