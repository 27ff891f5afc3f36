export {
  bracketMinimum,
  minimizeScalar,
  type BracketMinimumOptions,
  type MinimizeScalarOptions,
  type MinimumBracket,
  type ScalarMinimum,
} from './scalar/minimize-scalar.js';
