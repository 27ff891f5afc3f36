// The values of a periodic Mathieu function. Its Fourier series cancels under the potential barrier, where the function
// is exponentially small; there the equation is integrated from inside the barrier out to the turning point, the
// direction of growth, and the series only supplies the scale.
import { productError } from '../../core/error-free.js';
import { scaleByPowerOfTwo } from '../../core/float.js';
import { HALF_PI } from '../kernel/constants.js';
import { mode } from './fourier.js';

/** The series is accepted if its sum is at least this share of the size of its terms. */
const LEAST_SHARE = 1 / 32;
const TAYLOR_TERMS = 26;
const MAX_STEPS = 5000;
/** After this many e-folds of growth, how the integration started no longer shows. */
const FORGOTTEN = 22;
const RESCALE_TWOS = 200;
const UNDERFLOW_TWOS = 1400;

const series = { spread: NaN };
const state = { value: NaN, slope: NaN, twos: 0 };
const terms = new Float64Array(TAYLOR_TERMS);
const potential = new Float64Array(TAYLOR_TERMS);

function sumFourier(x: number, isPrime: boolean): number {
  const { coefficients, first, isSine } = mode;
  let sum = 0;
  series.spread = 0;
  for (let i = mode.length - 1; i >= 0; i--) {
    const r = first + 2 * i;
    const angle = r * x;
    const lost = productError(r, x, angle);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const cosLost = Math.abs(lost) < 1e-9 ? 1 : Math.cos(lost);
    const sinLost = Math.abs(lost) < 1e-9 ? lost : Math.sin(lost);
    const wave = isSine === isPrime ? cos * cosLost - sin * sinLost : sin * cosLost + cos * sinLost;
    const term = coefficients[i] * wave * (!isPrime ? 1 : isSine ? r : -r);
    sum += term;
    series.spread += Math.abs(term);
  }
  return sum;
}

/** One Taylor step of y″ = (2|q| cos 2t − a) y. */
function step(t: number, h: number): void {
  let cos = 2 * Math.abs(mode.q) * h * h * Math.cos(2 * t);
  let sin = 2 * Math.abs(mode.q) * h * h * Math.sin(2 * t);
  terms[0] = state.value;
  terms[1] = state.slope * h;
  let valueTail = 0;
  let slopeTail = 0;
  for (let k = 0; k + 2 < TAYLOR_TERMS; k++) {
    potential[k] = k === 0 ? cos - mode.value * h * h : cos;
    const turned = (-sin * 2 * h) / (k + 1);
    sin = (cos * 2 * h) / (k + 1);
    cos = turned;
    let sum = 0;
    for (let j = k; j >= 0; j--) sum += potential[j] * terms[k - j];
    terms[k + 2] = sum / ((k + 1) * (k + 2));
    valueTail += terms[k + 2];
    slopeTail += sum / (k + 1);
  }
  state.value += terms[1] + valueTail;
  state.slope += slopeTail / h;
}

const growthRate = (t: number): number => Math.sqrt(Math.max(0, 2 * Math.abs(mode.q) * Math.cos(2 * t) - mode.value));

function integrate(from: number, to: number): void {
  const size = Math.abs(mode.q);
  for (let t = from, steps = 0; t < to && steps < MAX_STEPS && state.twos < UNDERFLOW_TWOS; steps++) {
    const rate = growthRate(t) + Math.cbrt(4 * size * Math.abs(Math.sin(2 * t))) + 2 * Math.sqrt(Math.sqrt(size)) + 2;
    const next = Math.min(to, t + 1.5 / rate);
    step(t, next - t);
    t = next;
    if (state.value > 2 ** RESCALE_TWOS) {
      state.value /= 2 ** RESCALE_TWOS;
      state.slope /= 2 ** RESCALE_TWOS;
      state.twos += RESCALE_TWOS;
    }
  }
}

/** The function at distance t from the top of the barrier, for 0 ≤ t < turningPoint. */
function underBarrier(t: number, turningPoint: number, isEven: boolean, isPrime: boolean): number {
  state.value = isEven ? 1 : 0;
  state.slope = isEven ? 0 : 1;
  state.twos = 0;
  integrate(Math.max(0, t - FORGOTTEN / growthRate(t)), t);
  const inside = isPrime ? state.slope : state.value;
  state.twos = 0;
  integrate(t, turningPoint);
  const scale = sumFourier(mode.q > 0 ? turningPoint : HALF_PI + turningPoint, false) / state.value;
  return state.twos >= UNDERFLOW_TWOS ? 0 : scaleByPowerOfTwo(inside * scale, -state.twos);
}

/** The function in {@link mode}, or its derivative. */
export function evaluateMode(x: number, isPrime: boolean): number {
  const { n, q, isSine, value } = mode;
  const sum = sumFourier(Math.abs(x) < 1e200 ? x : Math.atan2(Math.sin(x), Math.cos(x)), isPrime);
  if (!(Math.abs(sum) < LEAST_SHARE * series.spread && value < 2 * Math.abs(q))) return sum;
  // The tops of the barrier are at multiples of π for q > 0, and half-way between for q < 0.
  const cos = q > 0 ? Math.cos(x) : Math.sin(x);
  const t = Math.atan((q > 0 ? Math.sin(x) : -Math.cos(x)) / cos);
  const turningPoint = Math.acos(value / (2 * Math.abs(q))) / 2;
  if (!(Math.abs(t) < turningPoint)) return sum;
  const isOddOrder = n % 2 === 1;
  const isEven = isSine === (q < 0 && isOddOrder);
  const flips = (cos < 0 && isOddOrder) !== (t < 0 && isEven === isPrime);
  return (flips ? -1 : 1) * underBarrier(Math.abs(t), turningPoint, isEven, isPrime);
}
