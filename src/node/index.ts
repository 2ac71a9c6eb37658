export { readInput } from './files.js';
export { sampleMachine } from './sample.js';
