// Algorithm 4.2 of Alefeld, Potra and Shi, ACM Trans. Math. Software 21 (1995) 327-344: two inverse cubic steps, a
// secant step of double length to move the far end, and a bisection if the bracket has not halved.
import { type Bracket, type BracketStatus, exponentSplit, needsExponentSplit, toleranceAt } from './bracket.js';

function secant({ best, fBest, other, fOther }: Bracket, length: number): number {
  return best + length * (other - best) * (fBest / (fBest - fOther));
}

/** Newton steps on the parabola through the ends and the dropped point, from the end where they are monotone. */
function newtonQuadratic(bracket: Bracket, steps: number): number {
  const { best: a, fBest: fa, other: b, fOther: fb, dropped: d, fDropped: fd } = bracket;
  const slope = (fb - fa) / (b - a);
  const bend = ((fd - fb) / (d - b) - slope) / (d - a);
  if (bend === 0 || !Number.isFinite(bend)) return secant(bracket, 1);
  let x = bend < 0 === fa < 0 ? a : b;
  for (let k = 0; k < steps; k++) x -= (fa + (slope + bend * (x - b)) * (x - a)) / (slope + bend * (2 * x - a - b));
  return x;
}

/** Lagrange's form of x(f) at f = 0, through the ends, the dropped point and e. Not finite if two values coincide. */
function inverseCubic(bracket: Bracket, e: number, fe: number): number {
  const { best: a, fBest: fa, other: b, fOther: fb, dropped: d, fDropped: fd } = bracket;
  return (
    a +
    (b - a) / ((1 - fb / fa) * (1 - fb / fd) * (1 - fb / fe)) +
    (d - a) / ((1 - fd / fa) * (1 - fd / fb) * (1 - fd / fe)) +
    (e - a) / ((1 - fe / fa) * (1 - fe / fb) * (1 - fe / fd))
  );
}

export function toms748(bracket: Bracket, rtol: number, atol: number): BracketStatus {
  let older = NaN;
  let fOlder = NaN;
  let cycleWidth = bracket.width;
  // Stage −1 is the opening secant step; 0 and 1 interpolate, 2 is the double secant, and 3 the bisection.
  for (let stage = -1; ; stage = (stage + 1) % 4) {
    const { best, other, width } = bracket;
    const tolerance = toleranceAt(best, rtol, atol);
    const status = bracket.status(tolerance);
    if (status) return status;
    if (stage === 3 && width < cycleWidth / 2) continue;
    if (stage === 0) cycleWidth = width;

    const low = Math.min(best, other);
    const high = Math.max(best, other);
    let x = bracket.middle;
    if (stage === -1) x = secant(bracket, 1);
    else if (stage < 2) {
      x = inverseCubic(bracket, older, fOlder);
      if (!(x > low && x < high)) x = newtonQuadratic(bracket, stage + 2);
    } else if (stage === 2 && Math.abs(secant(bracket, 2) - best) <= width / 2) x = secant(bracket, 2);
    if (!(x >= low && x <= high)) x = bracket.middle;
    x = Math.min(Math.max(x, low + tolerance / 2), high - tolerance / 2);
    if (needsExponentSplit(best, other, bracket.iterations)) x = exponentSplit(best, other);

    older = bracket.dropped;
    fOlder = bracket.fDropped;
    if (!bracket.cut(x)) return 'undefined';
  }
}
