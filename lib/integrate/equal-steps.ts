// Rules on equal steps that are halved to a tolerance: Simpson's, Romberg's (1955) and Filon's (1928).
import { checkFinite, integerIn, invalid, oneOf } from '../core/check.js';
import { sumError } from '../core/error-free.js';
import { type Rounded, extendRichardson } from '../core/extrapolation.js';
import { type OptionChecks, checkNamed, checkOptions } from '../core/options.js';
import { type VectorLike, copyFiniteVector } from '../core/vector-input.js';
import { phase } from './adaptive/weights.js';
import { type Level, Sampler, refine } from './refinement.js';
import { INTEGRAL_OPTIONS, type IntegralOptions, type IntegralResult } from './result.js';

/** Options of {@link simpson}. `rtol` is 1e-10 and `maxEvaluations` a million by default. */
export interface SimpsonOptions extends IntegralOptions {
  /** The number of steps of the first trapezoidal sum, 1 by default. */
  panels?: number;
}

/** Options of {@link romberg}. */
export interface RombergOptions extends SimpsonOptions {
  /**
   * The powers of the step in the error of the trapezoidal sum, ascending; 2, 4, 6, … by default. An end where f is
   * like xᵖ adds p + 1, p + 2, …, and a logarithm repeats each. Given these, an end where f is not finite counts as 0.
   */
  exponents?: VectorLike;
}

/** Options of {@link filon}. */
export interface FilonOptions extends SimpsonOptions {
  /** Whether f is multiplied by cos(ωx) or by sin(ωx). */
  kind: 'cos' | 'sin';
  /** The angular frequency ω. */
  omega: number;
}

const SIMPSON_OPTIONS = { ...INTEGRAL_OPTIONS, panels: integerIn(1, 1e7) } satisfies OptionChecks<SimpsonOptions>;
const ROMBERG_OPTIONS = { ...SIMPSON_OPTIONS, exponents: copyFiniteVector } satisfies OptionChecks<RombergOptions>;
const FILON_OPTIONS = {
  ...SIMPSON_OPTIONS,
  kind: oneOf('cos', 'sin'),
  omega: checkFinite,
} satisfies OptionChecks<FilonOptions>;

/** Higher columns of Romberg's table gain nothing in double precision. */
const EVEN_POWERS = [2, 4, 6, 8, 10, 12, 14, 16];

/** Trapezoidal sums on `panels` steps, then twice as many, and so on. */
function* trapezoids(g: (x: number) => number, a: number, b: number, ends: number[], panels: number): Generator<Level> {
  let sum = (ends[0] + ends[1]) / 2;
  let lost = 0;
  let size = (Math.abs(ends[0]) + Math.abs(ends[1])) / 2;
  for (let steps = panels, stride = 1; ; steps *= 2, stride = 2) {
    const h = (b - a) / steps;
    for (let i = 1; i < steps; i += stride) {
      const value = g(a + i * h);
      lost += sumError(sum, value, sum + value);
      sum += value;
      size += Math.abs(value);
    }
    yield { value: h * (sum + lost), magnitude: Math.abs(h) * size };
  }
}

/** Richardson's extrapolation of estimates on halved steps, removing these powers of the step in turn. */
function* extrapolated(levels: Iterable<Level>, exponents: ArrayLike<number>): Generator<Level> {
  let row: Rounded[] = [];
  for (const { value, magnitude } of levels) {
    row = extendRichardson(row, { value, rounding: magnitude }, (k) => 2 ** exponents[k], exponents.length);
    // Even powers magnify rounding less than twofold, which the rounding level allows for; small ones do far more.
    const last = row[row.length - 1];
    yield { value: last.value, magnitude: Math.max(magnitude, last.rounding / 2) };
  }
}

function sampleBetween(where: string, f: (x: number) => number, a: number, b: number): Sampler {
  const sampler = new Sampler(where, f);
  checkFinite(where, 'b − a', checkFinite(where, 'b', b) - checkFinite(where, 'a', a));
  return sampler;
}

/**
 * The integral of f over a finite range by the composite Simpson rule, halving the step until the tolerance is met.
 * The ends are evaluated. Equal steps can miss a period that divides them; `quad` is safer and faster.
 *
 * @throws `ConvergenceError` if f is not finite or the tolerance is missed.
 * @example
 * simpson(Math.exp, 0, 1).value; // e − 1
 */
export function simpson(f: (x: number) => number, a: number, b: number, options?: SimpsonOptions): IntegralResult {
  const sampler = sampleBetween('simpson', f, a, b);
  const settings = checkOptions('simpson', options, SIMPSON_OPTIONS);
  const sums = trapezoids((x) => sampler.at(x), a, b, [sampler.at(a), sampler.at(b)], settings.panels ?? 1);
  return refine('simpson', sampler, extrapolated(sums, [2]), settings);
}

/**
 * The integral of f over a finite range by Romberg's extrapolation of trapezoidal sums. It suits a smooth f, or one
 * whose behaviour at the ends is given as `exponents`. The ends are evaluated.
 *
 * @throws `ConvergenceError` if f is not finite or the tolerance is missed.
 * @example
 * romberg(Math.sqrt, 0, 1, { exponents: [1.5, 2, 4, 6] }).value; // 2/3
 */
export function romberg(f: (x: number) => number, a: number, b: number, options?: RombergOptions): IntegralResult {
  const sampler = sampleBetween('romberg', f, a, b);
  const settings = checkOptions('romberg', options, ROMBERG_OPTIONS);
  const { exponents, panels = 1 } = settings;
  exponents?.forEach((power, j) => {
    if (power <= 0 || power < exponents[j - 1])
      throw invalid('romberg', `exponents[${j}]`, 'positive and in ascending order', power);
  });
  let ends = [sampler.at(a), sampler.at(b)];
  if (exponents) {
    ends = ends.map((value) => (Number.isFinite(value) ? value : 0));
    sampler.fault = undefined;
  }
  const sums = trapezoids((x) => sampler.at(x), a, b, ends, panels);
  return refine('romberg', sampler, extrapolated(sums, exponents ?? EVEN_POWERS), settings);
}

/** Filon's α, β and γ (Abramowitz and Stegun 25.4.47), by their Taylor series where the closed forms cancel. */
function filonCoefficients(theta: number): [number, number, number] {
  const square = theta * theta;
  if (square > 1) {
    const [sin, cos] = [Math.sin(theta), Math.cos(theta)];
    const sinc = sin / theta;
    return [
      (1 + sinc * cos - 2 * sinc * sinc) / theta,
      (2 * (1 + cos * cos - 2 * sinc * cos)) / square,
      (4 * (sinc - cos)) / square,
    ];
  }
  let [alpha, beta, gamma] = [0, 0, 0];
  // term = (−θ²)ᵏ / (2k + 3)!
  for (let k = 0, term = 1 / 6; k < 14; k++) {
    alpha -= (theta * term * 4 ** (k + 1) * 2 * k) / (2 * k + 4);
    beta += term * 4 ** (k + 1) * (1 - 2 * k);
    gamma += term * 8 * (k + 1);
    term *= -square / ((2 * k + 4) * (2 * k + 5));
  }
  return [alpha, beta, gamma];
}

/**
 * The integral of f(x) cos(ωx) or f(x) sin(ωx) over a finite range by Filon's rule: f is replaced by parabolas, so the
 * steps need only follow f, whatever ω is. The ends are evaluated. `quad` with a weight does the same to higher order.
 *
 * @throws `ConvergenceError` if f is not finite or the tolerance is missed.
 * @example
 * filon(Math.exp, 0, 1, { kind: 'cos', omega: 100 }).value;
 */
export function filon(f: (x: number) => number, a: number, b: number, options: FilonOptions): IntegralResult {
  const sampler = sampleBetween('filon', f, a, b);
  const settings = checkNamed('filon', options, FILON_OPTIONS, ['kind', 'omega']);
  const { kind, omega, panels = 1 } = settings;
  const wave = kind === 'cos' ? Math.cos : Math.sin;
  const [atA, atB] = [sampler.at(a), sampler.at(b)];
  const [[cosA, sinA], [cosB, sinB]] = [phase(omega, a), phase(omega, b)];
  const boundary = kind === 'cos' ? atB * sinB - atA * sinA : atA * cosA - atB * cosB;
  const ends = kind === 'cos' ? [atA * cosA, atB * cosB] : [atA * sinA, atB * sinB];
  function* levels(): Generator<Level> {
    let h = (b - a) / panels;
    let coarse: number | undefined;
    for (const { value, magnitude } of trapezoids((x) => sampler.at(x) * wave(omega * x), a, b, ends, panels)) {
      // The coarser sum holds the even points, and the rest of the finer one the odd points.
      if (coarse !== undefined) {
        const [alpha, beta, gamma] = filonCoefficients(omega * h);
        const estimate = h * alpha * boundary + (beta * coarse) / 2 + gamma * (value - coarse / 2);
        const endSize = Math.abs(h * alpha) * (Math.abs(atA) + Math.abs(atB));
        // While a step spans much of a period, the errors of the parabolas add up or cancel as their phases happen to fall.
        const isErratic = Math.abs(omega * h) > 1;
        yield { value: estimate, magnitude: endSize + ((Math.abs(beta) + Math.abs(gamma)) * magnitude) / 2, isErratic };
      }
      coarse = value;
      h /= 2;
    }
  }
  return refine('filon', sampler, levels(), settings);
}
