export * from './one-dimension/index.js';
