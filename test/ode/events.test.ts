import { createStepper, solveIvp } from '../../lib/ode/index.js';
import { METHODS, caught, decay, oscillator, projectile, robertson } from './problems.js';

const { PI, abs, cos, exp, sin, sqrt } = Math;
const clock = () => [1];
const timesOf = ({ events }) => events.map(({ t }) => t);

describe.each(METHODS)('events with %s', (method) => {
  test('a projectile lands (NAG D02QGF)', () => {
    const events = [{ fn: (t, y) => y[0], terminal: true }];
    const options = { method, events, times: [2, 4, 6, 8], rtol: 1e-7 };
    const { y, finalTime, final } = solveIvp(
      (t, state) => projectile(state),
      [0, Infinity],
      [0.5, 0.5, PI / 5],
      options,
    );
    const printed = [
      1.5493, 0.4055, 0.3066, 1.7423, 0.3743, -0.1289, 1.0055, 0.4173, -0.5507, 7.2883, 0, 0.4749, -0.7601,
    ];
    expect([y, finalTime, final]).toBeNear(printed, 0, 6e-5);
  });

  test('zeros of every kind are found and told apart', () => {
    const functions = [
      (t) => (t - 1) ** 2,
      (t, y, d) => d[0],
      (t) => abs(t - 2),
      (t, y) => y[0] ** 3,
      (t) => (t > 4 ? 1 : -1),
      () => 0,
    ];
    const result = solveIvp(oscillator, [0, 4.5], [0, 1], { method, events: functions.map((fn) => ({ fn })) });
    expect(timesOf(result)).toBeNear([1, PI / 2, 2, PI, 4], 0, 1e-4);
    expect(result.events.map(({ index, kind, direction }) => [index, kind, direction].join())).toEqual([
      '0,touch,0',
      '1,simple,-1',
      '2,touch,0',
      '3,inflection,-1',
      '4,simple,1',
    ]);
    expect(result.events[2].values).toBeNear([1, cos(2), 0, sin(2) ** 3, -1, 0], 0, 1e-4);
  });

  test('a tangent level gives a touch or a cluster, and a near miss nothing', () => {
    const level = (height) =>
      solveIvp(oscillator, [0, 3], [0, 1], { method, events: [{ fn: (t, y) => y[0] - height }] }).events;
    expect(
      level(1)
        .map(({ kind }) => kind)
        .join(),
    ).toMatch(/^(touch|cluster,cluster)$/);
    expect(level(1)[0].t).toBeNear(PI / 2, 0, 3e-3);
    expect(level(1.001)).toEqual([]);
  });

  test('a ball bounces until it rests', () => {
    const events = [{ fn: (t, y) => y[0], terminal: true }];
    const ball = createStepper((t, y) => [y[1], -10], [0, Infinity], [0, 10], { method, events });
    for (let bounce = 1; bounce <= 15; bounce++) {
      const [height, speed] = ball.advanceTo(100);
      expect(ball.t).toBeNear(10 * (1 - 0.8 ** bounce), 1e-6);
      ball.reset([height, -0.8 * speed]);
    }
  });

  test('a stepper takes the steps of solveIvp, and interpolates each (NAG D02PDF)', () => {
    const { t, y } = solveIvp(oscillator, [0, 2 * PI], [0, 1], { method });
    const stepper = createStepper(oscillator, [0, 2 * PI], [0, 1], { method });
    for (let i = 1; stepper.step(); i++) {
      const middle = (t[i - 1] + t[i]) / 2;
      expect([stepper.t, stepper.y, stepper.stats.lastStep]).toBeNear([t[i], y.row(i), t[i] - t[i - 1]]);
      expect([stepper.at(middle), stepper.derivativeAt(middle)[0]]).toBeNear(
        [sin(middle), cos(middle), cos(middle)],
        0,
        1e-4,
      );
    }
    expect(stepper.t).toBe(2 * PI);
  });

  test('a stepper goes on after its callback has thrown', () => {
    let calls = 0;
    const flaky = (value) => {
      if (++calls % 401 === 0) throw new Error('busy');
      return value;
    };
    const events = [{ fn: (t, y) => flaky(y[0]) }];
    const stepper = createStepper((t, y) => flaky([y[1], -y[0]]), [0, 20], [0, 1], { method, events });
    const zeros = [];
    let throws = 0;
    while (stepper.t < 20 && throws < 200) {
      try {
        stepper.step();
        zeros.push(...timesOf(stepper));
      } catch {
        throws++;
      }
    }
    expect(throws).toBeGreaterThan(0);
    expect([zeros, stepper.y]).toBeNear([[1, 2, 3, 4, 5, 6].map((k) => k * PI), sin(20), cos(20)], 0, 2e-4);
  });
});

describe('the search for events', () => {
  test('finds hundreds of zeros in a step, unless it is the simple one', () => {
    const run = (eventSearch) =>
      solveIvp(clock, [0, 10], [0], { firstStep: 10, eventSearch, events: [{ fn: (t) => sin(100 * t) - 0.5 }] });
    expect(timesOf(run('careful'))).toBeNear(
      Array.from({ length: 319 }, (_, k) => (k * PI + (k % 2 ? -PI : PI) / 6) / 100),
      1e-13,
    );
    expect(run('simple').events).toHaveLength(1);
  });

  test('keeps to the direction of the run, and to the touching option', () => {
    const fn = (t) => (t - 1) * (t - 2) * (t - 3) ** 2;
    const run = (event) => timesOf(solveIvp(clock, [4, 0], [0], { events: [{ fn, ...event }] }));
    expect(run({})).toBeNear([3, 2, 1], 1e-6);
    expect(run({ touching: false })).toBeNear([2, 1], 1e-14);
    expect(run({ direction: 1 })).toBeNear([1], 1e-14);
    expect(run({ direction: -1, touching: true })).toBeNear([3, 2], 1e-6);
  });

  test('lists the events that coincide with a terminal one, and a zero at the very end', () => {
    const events = [{ fn: (t) => t - 0.5, terminal: true }, { fn: (t) => 1 - 2 * t }, { fn: (t) => t - 0.6 }];
    expect(
      solveIvp(clock, [0, 1], [0], { events })
        .events.map(({ index }) => index)
        .sort(),
    ).toEqual([0, 1]);
    expect(timesOf(solveIvp(clock, [0, 1], [0], { events: [{ fn: (t) => t - 1 }] }))).toEqual([1]);
  });

  test('takes rounding noise for no event', () => {
    const events = [{ fn: (t, y) => y[0] + y[1] + y[2] - 1 }];
    expect(solveIvp(robertson, [0, 10], [1, 0, 0], { events }).events).toEqual([]);
  });

  test('fails on NaN, unless a terminal event comes first', () => {
    const root = { fn: (t) => 1 + sqrt(2 - t) };
    expect(() => solveIvp(clock, [0, 9], [0], { events: [root] })).toFailWith(
      'ERR_CONVERGENCE',
      /events\[0\].fn is NaN/,
    );
    const events = [root, { fn: (t) => t - 2, terminal: true }];
    expect(solveIvp(clock, [0, 9], [0], { firstStep: 9, events }).finalTime).toBeNear(2, 1e-15);
    expect(() => solveIvp(clock, [0, 9], [0], { events: [{ fn: () => true }] })).toFailWith('ERR_ARGUMENT', /a number/);
  });
});

describe('a stepper', () => {
  test('moves its end without a restart, and never passes it', () => {
    let latest = 0;
    const stepper = createStepper((t, y) => ((latest = Math.max(latest, t)), [-y[0]]), [0, 0], [1], {
      method: 'adams',
      rtol: 1e-10,
    });
    expect(stepper.step()).toBe(false);
    for (const end of [1, 1.001, 2]) {
      stepper.setEnd(end);
      expect([stepper.advanceTo(end), stepper.dydt, latest]).toBeNear([exp(-end), -exp(-end), end], 1e-8);
      expect(stepper.stats.order).toBeGreaterThan(4);
    }
    expect(() => stepper.setEnd(1)).toFailWith('ERR_ARGUMENT', /beyond t = 2/);
    expect(() => stepper.advanceTo(3)).toFailWith('ERR_ARGUMENT', /from 2 to 2/);
    expect(() => stepper.at(0)).toFailWith('ERR_ARGUMENT');
  });

  test('changes its tolerances and events as it goes', () => {
    const stepper = createStepper(oscillator, [0, 20], [0, 1], { rtol: 1e-10, atol: 1e-10, globalError: true });
    stepper.advanceTo(3.1);
    stepper.setOptions({ rtol: 1e-7, maxStep: 0.1, events: [{ fn: (t, y) => y[0], terminal: true }] });
    for (const zero of [PI, 2 * PI]) {
      stepper.advanceTo(20);
      expect([stepper.t, timesOf(stepper)]).toBeNear([zero, zero], 1e-8);
    }
    expect(stepper.stats.lastStep).toBeNear(0.1, 1e-9);
    expect(stepper.globalError.final[0]).toBeNear(stepper.y[0] - sin(stepper.t), 0.05);
  });

  test('stays at the last good point after a failure, and can resume', () => {
    const stepper = createStepper(decay, [0, 10], [1], { maxSteps: 60, maxStep: 0.1 });
    const { code, result } = caught(() => stepper.advanceTo(10));
    expect([code, result.t, result.stats.steps]).toEqual(['ERR_CONVERGENCE', stepper.t, 60]);
    expect(stepper.advanceTo(10)).toBeNear([exp(-10)], 1e-6);
  });

  test('cannot be moved from its own callback', () => {
    const stepper = createStepper(decay, [0, 1], [1], { onProgress: () => stepper.step() });
    expect(() => stepper.step()).toFailWith('ERR_ARGUMENT', /own callbacks/);
  });
});
