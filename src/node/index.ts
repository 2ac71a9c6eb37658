export { readInput } from './files.js';
