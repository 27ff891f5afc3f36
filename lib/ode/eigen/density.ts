// The density of a continuous spectrum: 1/(π·A²), where A² is the limit of the adiabatic invariant of the solution
// (Fulton, Pearson and Pruess, Computing the spectral function for singular Sturm-Liouville problems, Journal of
// Computational and Applied Mathematics 176, 2005).
import { threshold } from './plan.js';
import { Shooter } from './prufer.js';
import type { Sample, Survey } from './survey.js';

/** The step of the difference for S′, as a share of the distance travelled. */
const DIFFERENCE = 1e-4;

/** The limit is accepted when it has held while the distance grew by 2 to the power of a quarter of this. */
const STEADY_SAMPLES = 6;

/** The error allowed in a step, and that which the steps together may leave, as shares of rtol. */
const STEP_SHARE = 1e-4;
const INTEGRATION_SHARE = 0.01;

/** The impedance has met a feature if it changes across a cell by this many times more than across the one before. */
const ABRUPT = 4;

const impedanceOf = ({ p, q, w }: Sample, lambda: number): number => Math.sqrt(p * Math.abs(lambda * w - q));

/** The first sample beyond which nothing is known that could reflect a share rtol of the wave. */
function findCalm({ samples, left, breakpoints }: Survey, lambda: number, rtol: number): number {
  const impedances = samples.map((sample) => impedanceOf(sample, lambda));
  const changeAfter = (i: number): number => Math.abs(Math.log(impedances[i + 1] / impedances[i]));
  const slopeAfter = (i: number): number => changeAfter(i) / (samples[i + 1].x - samples[i].x);
  const isRestless = ({ x, p, q, w }: Sample, i: number): boolean => {
    if (breakpoints.has(x)) return true;
    if (i === 0 || i + 1 === samples.length) return false;
    if (lambda * w <= q) return x - left.x > 1e-12;
    // S′·p/S² is the small parameter of the WKB series, and the invariant is right up to its square. A change that is
    // abrupt reflects in proportion to its size.
    const unrest = (slopeAfter(i) * p) / impedances[i];
    const isAbrupt = changeAfter(i) > rtol && slopeAfter(i) > ABRUPT * slopeAfter(i - 1);
    return isAbrupt || (!(unrest * unrest < rtol) && x - left.x > 1e-12);
  };
  return 1 + samples.findLastIndex(isRestless);
}

/** Fills in `result` as it goes, and returns the reason for a failure. */
export function findDensity(
  survey: Survey,
  lambda: number,
  rtol: number,
  result: { value: number; error: number },
): string | undefined {
  const { samples, left, right } = survey;
  if (lambda <= threshold(survey, [right])) {
    result.value = result.error = 0;
    return undefined;
  }
  const impedance = (sample: Sample): number => impedanceOf(sample, lambda);
  const scaleAt = (i: number): number => Math.max(impedance(samples[i]), impedance(samples[i + 1])) || 1;
  const calmFrom = findCalm(survey, lambda, rtol);

  const shooter = new Shooter(survey, true);
  const size = Math.hypot(left.a, left.b);
  const start = { index: 0, u: left.b / size, flux: -left.a / size, exponent: 0, tail: 0 };
  shooter.begin(lambda, start, { from: 0, to: 1, scale: scaleAt(0) }, 'left', Math.max(STEP_SHARE * rtol, 1e-14));
  const firstSquare = scaleAt(0) * start.u * start.u + (start.flux * start.flux) / scaleAt(0);
  const values: number[] = [];
  for (let i = 1; i + 1 < samples.length; i++) {
    shooter.cross({ from: i - 1, to: i, scale: scaleAt(i - 1) }, 1, Infinity);
    // Until the solution has oscillated, a steady value says only that it has not yet moved.
    if (i < calmFrom || shooter.turns < 2) continue;
    const { x, p } = samples[i];
    const [scale, step] = [impedance(samples[i]), DIFFERENCE * (x - left.x)];
    const slope = (impedance(survey.sample(x + step)) - impedance(survey.sample(x - step))) / (2 * step);
    shooter.rescale(scale);
    const [angle, logSize] = shooter.state;
    const correction = 1 + ((p * slope) / (scale * scale)) * Math.sin(angle) * Math.cos(angle);
    values.push((result.value = Math.exp(-2 * logSize) / (Math.PI * firstSquare * correction)));
    const recent = values.slice(-STEADY_SAMPLES);
    if (recent.length < STEADY_SAMPLES) continue;
    result.error = Math.max(...recent) - Math.min(...recent) + INTEGRATION_SHARE * rtol * result.value;
    if (result.error <= rtol * result.value) return undefined;
  }
  return 'the amplitude of the solution does not settle; loosen rtol';
}
