export type { Destination, DestinationOptions } from './stream/destination.js';
export type { ReadProgress, Source, SourceOptions } from './stream/source.js';
