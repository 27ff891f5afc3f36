// K of the orders μ and μ + 1, |μ| ≤ ½, in the right half-plane, by the series and the backward recurrence of N. M.
// Temme, J. Comput. Phys. 19 (1975) 324. Every other order, and on the imaginary axis J and Y too, starts from this
// pair.
import { hypot } from '../../core/complex.js';
import { sinPi } from '../elementary/trigonometric.js';
import { reciprocalGammaSlope } from '../gamma/gamma.js';
import { HALF_PI, NEGLIGIBLE } from '../kernel/constants.js';

/** K_μ(z) and (z/2) K_μ+₁(z), which cannot overflow; both times e^z if `isScaled`. */
export const temme = { re: NaN, im: NaN, nextRe: NaN, nextIm: NaN, isScaled: false };

const MAX_SERIES_TERMS = 30;
/** The recurrence converges like exp(−2√(n(|z| + Re z))), so this over |z| + Re z steps reach rounding level. */
const DEPTH = 340;
const EXTRA_DEPTH = 12;

function bySeries(mu: number, x: number, y: number, size: number): void {
  const upper = reciprocalGammaSlope(mu);
  const lower = reciprocalGammaSlope(-mu);
  // L = ln(2/z), and e^(μL) = growth · (cos + i sin).
  const logRe = size < 1e-300 ? Math.LN2 - Math.log(size) : Math.log(2 / size);
  const logIm = -Math.atan2(y, x);
  const growth = Math.pow(size, -mu) * Math.pow(2, mu);
  const cos = Math.cos(mu * logIm);
  const sin = Math.sin(mu * logIm);
  const cosh = (growth + 1 / growth) / 2;
  const sinh = Math.abs(mu * logRe) < 1 ? Math.sinh(mu * logRe) : (growth - 1 / growth) / 2;
  const isTiny = Math.abs(mu) < 1e-20;
  const reflection = isTiny ? 1 : (Math.PI * mu) / sinPi(mu);
  const gamma1 = (-reflection * (upper + lower)) / 2;
  const gamma2 = reflection * (1 + (mu * (upper - lower)) / 2);
  let fRe = gamma1 * cosh * cos + gamma2 * (isTiny ? logRe : (sinh * cos) / mu);
  let fIm = gamma1 * sinh * sin + gamma2 * (isTiny ? logIm : (cosh * sin) / mu);
  let p = growth / (2 + 2 * mu * upper);
  let q = 1 / (growth * (2 - 2 * mu * lower));
  const quarterRe = ((x - y) * (x + y)) / 4;
  const quarterIm = (x * y) / 2;
  let powerRe = 1;
  let powerIm = 0;
  temme.re = fRe;
  temme.im = fIm;
  temme.nextRe = p * cos;
  temme.nextIm = p * sin;
  for (let k = 1; k < MAX_SERIES_TERMS; k++) {
    const inverse = 1 / (k * k - mu * mu);
    fRe = (k * fRe + (p + q) * cos) * inverse;
    fIm = (k * fIm + (p - q) * sin) * inverse;
    p /= k - mu;
    q /= k + mu;
    const re = (powerRe * quarterRe - powerIm * quarterIm) / k;
    powerIm = (powerRe * quarterIm + powerIm * quarterRe) / k;
    powerRe = re;
    const hRe = p * cos - k * fRe;
    const hIm = p * sin - k * fIm;
    temme.re += powerRe * fRe - powerIm * fIm;
    temme.im += powerRe * fIm + powerIm * fRe;
    temme.nextRe += powerRe * hRe - powerIm * hIm;
    temme.nextIm += powerRe * hIm + powerIm * hRe;
    if ((Math.abs(powerRe) + Math.abs(powerIm)) * p < (NEGLIGIBLE / 64) * growth && k > 1) break;
  }
}

/** Miller's algorithm on wₖ = k! U(μ + ½ + k, 2μ + 1, 2z), in differences, since neighbours are nearly equal. */
function byRecurrence(mu: number, x: number, y: number, size: number): void {
  const defect = 0.25 - mu * mu;
  let wRe = 1;
  let wIm = 0;
  // dₖ = k (wₖ₋₁ − wₖ), and the normalising sum less its first term.
  let dRe = 0;
  let dIm = 0;
  let tailRe = 0;
  let tailIm = 0;
  let lastRe = 0;
  let lastIm = 0;
  for (let k = defect === 0 ? 0 : Math.ceil(DEPTH / (size + x)) + EXTRA_DEPTH; k > 0; k--) {
    const inverse = 1 / k;
    const carry = (k * (k + 1) + defect) / ((k + 1) * (k + 1));
    const diagonal = 2 * x - defect / (k + 1);
    dRe = carry * dRe + (diagonal * wRe - 2 * y * wIm);
    dIm = carry * dIm + (diagonal * wIm + 2 * y * wRe);
    const weight = (k * (k - 1) + defect) * inverse * inverse;
    tailRe = weight * (tailRe + wRe);
    tailIm = weight * (tailIm + wIm);
    lastRe = wRe;
    lastIm = wIm;
    wRe += dRe * inverse;
    wIm += dIm * inverse;
  }
  const norm = 1 / (wRe * wRe + wIm * wIm);
  const sumRe = 1 + (tailRe * wRe + tailIm * wIm) * norm;
  const sumIm = (tailIm * wRe - tailRe * wIm) * norm;
  // K e^z = √(π/2z)/sum.
  const half = Math.sqrt((size + x) / 2);
  const scale = Math.sqrt(HALF_PI) / (size * (sumRe * sumRe + sumIm * sumIm));
  const rootIm = y / (2 * half);
  temme.re = (half * sumRe - rootIm * sumIm) * scale;
  temme.im = -(half * sumIm + rootIm * sumRe) * scale;
  const ratioRe = (mu + 0.5 + x - defect * (lastRe * wRe + lastIm * wIm) * norm) / 2;
  const ratioIm = (y - defect * (lastIm * wRe - lastRe * wIm) * norm) / 2;
  temme.nextRe = temme.re * ratioRe - temme.im * ratioIm;
  temme.nextIm = temme.re * ratioIm + temme.im * ratioRe;
}

/** Sets {@link temme} for z = x + iy with x ≥ 0 and 0 < |z| < 10⁶. */
export function evaluateTemme(mu: number, x: number, y: number): void {
  const size = hypot(x, y);
  temme.isScaled = size + x > 2;
  if (temme.isScaled) byRecurrence(mu, x, y, size);
  else bySeries(mu, x, y, size);
}
