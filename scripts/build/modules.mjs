// The modules of lib/, lowest first. A module imports only from those before it.
export const MODULES = [
  ['core'],
  ['arrays', 'special', 'fft', 'linalg', 'discrete'],
  ['sparse', 'random', 'differentiate', 'roots', 'interpolate'],
  ['integrate', 'approx', 'optimize'],
  ['stats', 'fit', 'ode', 'integral-equations', 'physics'],
  ['pde'],
  ['io', 'plot', 'batch'],
  ['cli'],
].flat();
