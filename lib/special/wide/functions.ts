// The exponential, the logarithm and the gamma function of wide numbers: Taylor series after argument reduction, and
// Stirling's series after a shift (DLMF 5.11.1).
import { HALF_PI, TWO_PI } from '../kernel/constants.js';
import { Wide, hasBudget, workingBits } from './number.js';

const GUARD_BITS = 32;
const HALVINGS = 8;
const MAX_SHIFT = 10_000;
/** Beyond this, the binary exponent of e^x would no longer be held exactly enough. */
const LARGEST_EXPONENT = 1e13;

/** Makes a function that computes its value once for each working length. */
function perLength<T>(compute: (bits: number) => T): () => T {
  const known = new Map<number, T>();
  return () => {
    const value = known.get(workingBits()) ?? compute(workingBits());
    known.set(workingBits(), value);
    return value;
  };
}

/** 2^bits · atanh(1/n) for `sign` 1, and 2^bits · atan(1/n) for −1. */
function inverseTangent(n: bigint, sign: bigint, bits: number): bigint {
  let sum = 0n;
  for (let power = (1n << BigInt(bits)) / n, k = 1n; power !== 0n; power /= sign * n * n, k += 2n) sum += power / k;
  return sum;
}

/** π, by Machin's formula. */
export const pi = perLength((bits) => {
  const length = bits + GUARD_BITS;
  return new Wide(16n * inverseTangent(5n, -1n, length) - 4n * inverseTangent(239n, -1n, length), 0n, -length);
});

const ln2 = perLength((bits) => new Wide(2n * inverseTangent(3n, 1n, bits + GUARD_BITS), 0n, -bits - GUARD_BITS));

export function exp(z: Wide): Wide {
  const { re } = z.round();
  if (re < -LARGEST_EXPONENT && z.noise < Math.log2(-re) - 4) return new Wide(0n, 0n, 0, -LARGEST_EXPONENT);
  if (re > LARGEST_EXPONENT || z.size > 1020) return z.noise < z.size - 4 ? Wide.unreachable() : Wide.unknown();
  if (!(z.noise < -4)) return Wide.unknown();
  const twos = Math.round(re / Math.LN2);
  let r = z.subtract(ln2().multiply(twos));
  let quadrant = 0;
  // A pass removes some fifty bits of the imaginary part.
  while (r.size > 0 && r.noise < -4 && hasBudget()) {
    const turns = Math.round(r.round().im / HALF_PI);
    r = r.subtract(
      pi()
        .multiply(turns / 2)
        .timesI(),
    );
    quadrant += turns % 4;
  }
  if (!(r.size <= 0 && r.noise < -4)) return Wide.unknown();
  r = r.scale(-HALVINGS);
  let sum = r.add(1);
  for (let k = 2, term = r; term.size > -workingBits(); k++) {
    term = term.multiply(r).divide(k);
    sum = sum.add(term);
  }
  for (let k = 0; k < HALVINGS; k++) sum = sum.multiply(sum);
  for (let k = 0; k < (quadrant & 3); k++) sum = sum.timesI();
  return sum.blur(sum.noise + HALVINGS).scale(twos);
}

/** The logarithm. Near the negative axis, `side` 1 or −1 gives the sign of its imaginary part. */
export function log(z: Wide, side = 0): Wide {
  if (!(z.noise < z.size - 8)) return Wide.unknown();
  const angle = z.arg();
  const first = Wide.from({ re: z.size * Math.LN2, im: angle * side < -3 ? angle + side * TWO_PI : angle });
  // What is left is −ln(1 − t) for a tiny t.
  const t = z.multiply(exp(first.negate())).negate().add(1);
  if (!(t.size < -4)) return Wide.unknown();
  let sum = first.subtract(t);
  for (let k = 2, power = t; power.size > -workingBits(); k++) {
    power = power.multiply(t);
    sum = sum.subtract(power.divide(k));
  }
  return sum;
}

/** e^(iπz). */
export function halfTurns(z: Wide): Wide {
  return exp(z.multiply(pi()).timesI());
}

/** sin πz. */
export function sinPi(z: Wide): Wide {
  if (z.isInteger()) return Wide.from(0);
  const turn = halfTurns(z);
  return Wide.from(1).divide(turn).subtract(turn).timesI().scale(-1);
}

/** The tangent numbers 1, 2, 16, …, and the last row of Seidel's triangle, from which more of them follow. */
const tangentNumbers: bigint[] = [];
let seidelRow = [1n];

function tangentNumber(k: number): bigint {
  while (tangentNumbers.length < k) {
    let sum = 0n;
    seidelRow = [0n, ...seidelRow.toReversed().map((entry) => (sum += entry))];
    if (seidelRow.length % 2 === 0) tangentNumbers.push(sum);
  }
  return tangentNumbers[k - 1];
}

const stirlingCoefficients = perLength((): Wide[] => []);
const logSqrtTwoPi = perLength(() => {
  // (3/2) ln 2 + atanh((π − 4)/(π + 4)), and not by `log`, which a spent budget could cut short for good.
  let power = pi().subtract(4).divide(pi().add(4));
  const square = power.multiply(power);
  let sum = ln2().multiply(1.5);
  for (let k = 1; power.size > -workingBits(); k += 2, power = power.multiply(square)) sum = sum.add(power.divide(k));
  return sum;
});

/** B₂ₖ/(2k(2k − 1)). */
function stirlingCoefficient(k: number): Wide {
  const divisor = BigInt(k % 2 === 1 ? 2 * k - 1 : 1 - 2 * k) * ((1n << BigInt(2 * k)) - 1n);
  return (stirlingCoefficients()[k] ??= new Wide(tangentNumber(k), 0n, -2 * k).divide(new Wide(divisor, 0n, 0)));
}

/** Stirling's series reaches the working precision from this modulus on. */
const stirlingRadius = (): number => workingBits() / 4;

/** ln Γ(z + n), the product z (z + 1) … (z + n − 1), and the sum of its factors' arguments, for a large enough n. */
function shiftedLogGamma(z: Wide): { logGamma: Wide; product: Wide; angle: number } {
  const { re, im } = z.round();
  const steps = Math.ceil(Math.abs(im) > stirlingRadius() ? -re : stirlingRadius() - re);
  let product = Wide.from(1);
  let angle = 0;
  if (steps > MAX_SHIFT) return { logGamma: Wide.unreachable(), product, angle };
  let w = z;
  for (let k = 0; k < steps && hasBudget(); k++) {
    product = product.multiply(w);
    angle += Math.atan2(im + 0, re + k);
    w = w.add(1);
  }
  if (!hasBudget() || !(w.noise < w.size - 8)) return { logGamma: Wide.unknown(), product, angle };
  let power = Wide.from(1).divide(w);
  const step = power.multiply(power);
  let sum = w.subtract(0.5).multiply(log(w)).subtract(w).add(logSqrtTwoPi());
  for (let k = 1, term = power; term.size > -workingBits(); k++, power = power.multiply(step)) {
    term = power.multiply(stirlingCoefficient(k));
    sum = sum.add(term);
  }
  return { logGamma: sum, product, angle };
}

/** ln Γ(z), continuous off the negative real axis. */
export function logGamma(z: Wide): Wide {
  const { logGamma: shifted, product, angle } = shiftedLogGamma(z);
  const principal = log(product);
  const turns = Math.round((angle - principal.round().im) / TWO_PI);
  return shifted.subtract(principal).subtract(
    pi()
      .multiply(2 * turns)
      .timesI(),
  );
}

export function reciprocalGamma(z: Wide): Wide {
  if (z.isPole()) return Wide.from(0);
  if (z.round().re < -stirlingRadius()) return sinPi(z).divide(pi().multiply(reciprocalGamma(z.negate().add(1))));
  const { logGamma: shifted, product } = shiftedLogGamma(z);
  return exp(shifted.negate()).multiply(product);
}

/** The product of Γ over `upper`, divided by that over `lower`. */
export function gammaRatio(upper: readonly Wide[], lower: readonly Wide[]): Wide {
  if (lower.some((z) => z.isPole())) return Wide.from(0);
  const inverse = (list: readonly Wide[]): Wide => list.reduce((p, z) => p.multiply(reciprocalGamma(z)), Wide.from(1));
  return inverse(lower).divide(inverse(upper));
}
