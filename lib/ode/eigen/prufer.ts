// Shooting with the scaled Prüfer transformation: u = ρ·sin θ/√S and p·u′ = ρ·√S·cos θ, with S constant on each piece.
// θ passes each multiple of π once, at a zero of u, so it counts the zeros, and it is smooth where u is not.
import { EPSILON, MIN_NORMAL } from '../../core/float.js';
import { Course } from '../ivp/course.js';
import { odeProblem } from '../ivp/problem.js';
import { Control, MIN_RTOL } from '../methods/system.js';
import type { Piece, Plan, Start } from './plan.js';
import type { End, Sample, Survey } from './survey.js';

/** The steps of all the shots of one call. */
const MAX_STEPS = 1_000_000;

/** No step spans more than this share of a piece, so that it notices about as much as the survey would. */
const LONGEST_SHARE = 1 / 4;

/** Thrown inside a search, and caught by the public function, when a shot cannot be finished. */
export class ShotFailure extends Error {}

/** The state is θ, and for an eigenfunction also log ρ and ∫ w·u² dx / ρ² from the start of the shot. */
export class Shooter {
  readonly course: Course;
  readonly state: Float64Array;
  /** The multiples of π that have been taken out of θ, which keeps its rounding error small. */
  turns = 0;
  readonly #survey: Survey;
  #lambda = NaN;
  #scale = NaN;
  #tolerance = NaN;
  /** The piece, a little inside its ends, where the coefficients may jump. */
  #low = NaN;
  #high = NaN;

  constructor(survey: Survey, withAmplitude: boolean) {
    const size = withAmplitude ? 3 : 1;
    const control = new Control(size, 0, 0);
    const f = (x: number, y: Float64Array, out: Float64Array): void => this.#slope(x, y, out);
    control.dense = withAmplitude;
    control.hasCeiling = false;
    this.#survey = survey;
    this.state = new Float64Array(size);
    this.course = new Course(survey.where, odeProblem(survey.where, size, f, 'dop853', {}), control);
  }

  get scale(): number {
    return this.#scale;
  }

  /** Sets θ from a boundary condition: in [0, π) on the left, and in (0, π] on the right. */
  begin(lambda: number, { u, flux, tail }: Start, { scale }: Piece, side: 'left' | 'right', tolerance: number): void {
    const angle = Math.atan((scale * u) / flux);
    this.#tolerance = tolerance;
    this.#lambda = lambda;
    this.#scale = scale;
    this.state.fill(0);
    this.state[0] = angle;
    if (this.state.length > 1) this.state[2] = ((side === 'left' ? tail : -tail) * Math.sin(angle) ** 2) / scale;
    this.turns = angle < 0 || (angle === 0 && side === 'right') ? 1 : 0;
  }

  /** Changes S, keeping u and p·u′. */
  rescale(scale: number): void {
    const { state } = this;
    const whole = Math.round(state[0] / Math.PI);
    const root = Math.sqrt(scale / this.#scale);
    const sine = Math.sin(state[0] - whole * Math.PI) * root;
    const cosine = Math.cos(state[0] - whole * Math.PI) / root;
    this.turns += whole;
    this.#scale = scale;
    state[0] = Math.atan2(sine, cosine);
    if (state.length === 1) return;
    const squared = sine * sine + cosine * cosine;
    state[1] += Math.log(squared) / 2;
    state[2] /= squared;
  }

  /** Crosses a piece, calling `onStep` after each step. Stops early, with false, once θ/π has passed ±`limit`. */
  cross(piece: Piece, direction: 1 | -1, limit: number, onStep?: () => void): boolean {
    const { course, state } = this;
    const { samples } = this.#survey;
    const [low, high] = [samples[piece.from], samples[piece.to]];
    const [from, to] = direction > 0 ? [low.x, high.x] : [high.x, low.x];
    const inset = (x: number): number => (this.#survey.breakpoints.has(x) ? 2 * EPSILON * Math.abs(x) + 1e-300 : 0);
    this.#low = low.x + inset(low.x);
    this.#high = high.x - inset(high.x);
    this.rescale(piece.scale);
    this.#tune(piece);
    let failure = course.start(from, state, to);
    while (failure === undefined && course.t !== to) {
      if (direction * (this.turns + course.y[0] / Math.PI) > limit) return false;
      if (this.#survey.deadline.passed) throw new ShotFailure('timeLimit ran out; raise it, or loosen rtol');
      failure = course.engine.integrator.counters.steps < MAX_STEPS ? course.advance(to) : '';
      if (failure === undefined) onStep?.();
    }
    if (failure !== undefined) {
      const isLong = course.engine.integrator.counters.steps >= MAX_STEPS;
      const advice = isLong
        ? 'solutions oscillate too often to follow'
        : 'check that the coefficients are finite there, p positive, and q not periodic';
      throw new ShotFailure(`the integration stops near x = ${course.t} for λ = ${this.#lambda}; ${advice}`);
    }
    state.set(course.y);
    return true;
  }

  /**
   * The angle from the left minus that from the right, where they meet, over π. It rises with λ, and equals the index
   * at an eigenvalue. A value above `limit` may be reported as `limit`.
   */
  mismatch(plan: Plan, lambda: number, tolerance: number, limit: number): number {
    const { pieces, meeting } = plan;
    this.begin(lambda, plan.left, pieces[0], 'left', tolerance);
    for (let k = 0; k < meeting; k++) if (!this.cross(pieces[k], 1, limit + 1)) return limit;
    const [scale, turns, angle] = [this.#scale, this.turns, this.state[0]];
    this.begin(lambda, plan.right, pieces[pieces.length - 1], 'right', tolerance);
    for (let k = pieces.length - 1; k >= meeting; k--) if (!this.cross(pieces[k], -1, limit)) return limit;
    this.rescale(scale);
    const wraps = (plan.left.hasWrapped ? 1 : 0) + (plan.right.hasWrapped ? 1 : 0);
    return wraps + turns - this.turns + (angle - this.state[0]) / Math.PI;
  }

  /** Sets the steps and the tolerances for a piece. */
  #tune({ from, to, scale }: Piece): void {
    const survey = this.#survey;
    const { control } = this.course;
    const [low, high] = [survey.samples[from], survey.samples[to]];
    const width = high.x - low.x;
    // Beside a singular end, the rounding of x is noise in the coefficients, which no step could be short enough to beat.
    const blur = (end: End, { x, p, q, w }: Sample): number =>
      end.kind === 'singular'
        ? ((EPSILON * Math.abs(x)) / survey.distance(end, x)) *
          width *
          (scale / p + Math.abs(this.#lambda * w - q) / scale)
        : 0;
    const tolerance = Math.max(this.#tolerance, blur(survey.left, low), blur(survey.right, high));
    const isRoomy = width > 1e3 * EPSILON * Math.abs(low.x) && to - from > 1 / LONGEST_SHARE;
    control.firstStep = control.maxStep = isRoomy ? LONGEST_SHARE * width : width;
    control.setTolerances(10 * MIN_RTOL, tolerance);
    if (this.state.length === 1) return;
    control.rtol[2] = tolerance;
    control.atol[2] = (control.rtol[2] * Math.max(low.w, high.w) * width) / scale || MIN_NORMAL;
  }

  #slope(x: number, y: Float64Array, out: Float64Array): void {
    const { p, q, w } = this.#survey.sample(Math.max(this.#low, Math.min(x, this.#high)));
    const scale = this.#scale;
    const sine = Math.sin(y[0]);
    const cosine = Math.cos(y[0]);
    const stiffness = p > 0 ? scale / p : NaN;
    const force = (this.#lambda * w - q) / scale;
    out[0] = stiffness * cosine * cosine + force * sine * sine;
    if (out.length === 1) return;
    out[1] = (stiffness - force) * sine * cosine;
    out[2] = (w * sine * sine) / scale - 2 * out[1] * y[2];
  }
}
