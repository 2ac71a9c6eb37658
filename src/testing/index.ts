export type { CompileOptions } from '../node/iasl.js';
export { asl, compileAsl, compileAslFile } from './asl.js';
export { Coverage, type CoverageSummary } from './coverage.js';
export { loadMachine, type MachineInput, type MachineOptions, type TestMachine } from './machine.js';
export { read, write, type ExpectedAccess } from './matchers.js';
export type { Recording } from './recording.js';
export type { Behaviour, Reading, ScriptTarget } from './scripts.js';
