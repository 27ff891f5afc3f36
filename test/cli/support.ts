// Runs the built command in a process of its own.
import { runNode } from '../support/run-node.js';

export const MAIN = 'dist/cli/main.js';

export const householder = (args, input) => runNode([MAIN, ...args], { input });

/** What a command prints with `--json`, if it succeeds quietly. */
export function json(args, input) {
  const { status, stdout, stderr } = householder([...args, '--json'], input);
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

/** The command prints nothing but one line of error, and fails. */
export function expectRefusal(args, input, pattern, status = 1) {
  const result = householder(args, input);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^householder: .*\n$/) });
  expect(result.stderr).toMatch(pattern);
}
