// Runs every program in examples/, and compares what it prints with values known from elsewhere.
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../lib/core/package-path.js';
import { runModule, runNode } from './support/run-node.js';

const folder = mkdtempSync(join(tmpdir(), 'householder-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The output of a program, as a function that gives the numbers after a label, up to the end of its line. */
function run(name, ...args) {
  const { status, stdout, stderr } = runNode([`examples/${name}.mjs`, ...args]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return (label) => {
    expect(stdout).toContain(label);
    const [rest] = stdout.slice(stdout.indexOf(label) + label.length).split('\n');
    return rest.match(/-?\d+(\.\d+)?(e[+-]?\d+)?/g).map(Number);
  };
}

/** The least cost of meeting the demand, by dynamic programming over the stock. */
function cheapestPlan(demand) {
  let costs = new Map([[0, 0]]);
  for (const wanted of demand) {
    const next = new Map();
    for (const [stock, cost] of costs) {
      for (let made = Math.max(0, wanted - stock); made <= 220; made += 10) {
        const left = stock + made - wanted;
        next.set(left, Math.min(next.get(left) ?? Infinity, cost + (made > 0 ? 300 : 0) + 2 * left));
      }
    }
    costs = next;
  }
  return costs.get(0);
}

const WITH_PICTURES = {
  'stiff-reaction'(after) {
    expect(after('A after 40 s:')).toBeNear(0.7158270687, 1e-7);
    expect(after('mass lost:')[0]).toBeLessThan(1e-12);
  },
  'shock-tube'(after) {
    const state = ['density', 'velocity', 'pressure'].map((name) => after(name)[0]);
    expect(state).toBeNear([0.26557, 0.92745, 0.30313], 2e-3);
  },
  'flame-front'(after) {
    // The fuel is spent at u = 2.
    expect(after('corner:')).toBeNear(2, 1e-3);
    const [used, levels, uniform] = after('points:');
    expect(levels).toBe(4);
    expect(used).toBeLessThan(uniform / 3);
  },
  'beam-torsion'(after) {
    expect(after('square bar:')[0]).toBeNear(0.140577 * 50 ** 4, 1e-4);
    // Thin-wall theory: a third of the sum of length times thickness cubed, along the middle line.
    expect(after('channel:')[0]).toBeNear((85 * (100 / 7) ** 3 + 2 * (50 - 50 / 7) * 15 ** 3) / 3, 0.05);
  },
  'peak-fit'(after) {
    for (const [name, truth] of Object.entries({ signal: 60, mass: 3.1, width: 0.12 })) {
      const [value, lower, upper] = after(`${name}:`);
      expect(truth).toBeGreaterThan(value + 2 * lower);
      expect(truth).toBeLessThan(value + 2 * upper);
      expect(upper - lower).toBeLessThan(truth);
    }
  },
  'production-plan'(after) {
    expect(after('optimal cost:')[0]).toBe(cheapestPlan([60, 40, 90, 130, 50, 30, 110, 160, 70, 40, 100, 120]));
  },
  'streaming-pipeline'(after) {
    expect(['rows:', 'R0:', 'A:', 'B:'].map(after)).toBeNear([50_000, 100, 3.9083e-3, -5.775e-7], 1e-3);
  },
  'dalitz-plot'(after) {
    expect(['K* peak:', 'rho peak:'].map(after)).toBeNear([0.8956, 0.7751], 0, 0.025);
  },
};

const OTHERS = {
  'vibration-modes'() {
    const after = run('vibration-modes');
    for (const mode of [1, 2, 3, 4]) {
      const [computed, theory] = after(`\n   ${mode} `);
      expect(computed).toBeNear(theory, 1e-5);
    }
  },
  'eigenvalue-digits'() {
    // The least eigenvalue of Frank's matrix of order 12 is 0.03102806064401002.
    const [, , plainError, productError] = run('eigenvalue-digits')('0.0310280606440');
    expect(plainError).toBeGreaterThan(1e-12);
    expect(productError).toBeLessThan(1e-15);
  },
  'responsive-server'() {
    const after = run('responsive-server', '60');
    expect([after('blocking:')[0], after('promise:')[0]]).toEqual([8, 8]);
  },
  'kinetics-task'() {
    const printed = runModule(`
      import react from './examples/kinetics-task.mjs';
      console.log(react({ rate: 0.04 }, { rng: { normal: () => 0 } }).final[0]);`);
    expect(Number(printed)).toBeNear(0.1073004, 1e-4);
  },
};

test.each(Object.keys(WITH_PICTURES))('%s', (name) => {
  WITH_PICTURES[name](run(name, folder));
  for (const place of [folder, packagePath('docs/images')]) {
    const svg = readFileSync(join(place, `${name}.svg`), 'utf8');
    expect(svg).toMatch(/^<svg .*<\/svg>\n$/s);
    expect(svg.length).toBeLessThan(150_000);
  }
});

test.each(Object.keys(OTHERS))('%s', (name) => OTHERS[name]());

test('no example is left out', () => {
  const tested = [...Object.keys({ ...WITH_PICTURES, ...OTHERS }), 'picture'].map((name) => `${name}.mjs`);
  expect(readdirSync(packagePath('examples')).sort()).toEqual([...tested, 'README.md'].sort());
});
