// Data that the fit tests share with scripts/fit/reference.py, and the results of SciPy and iminuit that it stored.
export { default as reference } from './reference.json';

export const list = (n, f) => Array.from({ length: n }, (_, i) => f(i));
export const noise = (i) => Math.sin(1 + 2.4 * i + 0.7 * i * i);
export const sum = (values) => Array.from(values).reduce((total, value) => total + value, 0);

export const A = list(40, (i) => list(6, (j) => noise(6 * i + j)));
export const B = list(40, (i) => Math.cos(i * i));
export const X = list(40, (i) => i / 8 + 0.05 * noise(i));
export const Y = X.map((x, i) => Math.sin(x) + 0.1 * B[i]);
