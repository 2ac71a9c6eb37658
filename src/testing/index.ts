export { standIn, type StandIn } from '../machine/instruments/stand-ins.js';
export type { BootMock } from '../machine/instruments/supplies.js';
export type { CompileOptions } from '../node/compile.js';
export type { CompilerWarning } from '../node/iasl.js';
export type {
  Baseline,
  CheckOptions,
  Finding,
  FindingPlace,
  Progress,
  Severity,
  Witness,
  WitnessCall,
  WitnessCondition,
  WitnessValue,
} from '../tools/check/index.js';
export { asl, compileAsl, compileAslFile } from './asl.js';
export type { Behaviour, Page, Reading } from './behaviour.js';
export { Coverage, type CoverageSummary, type FileCoverage } from './coverage.js';
export { expectAml } from './expect-aml.js';
export { read, write, type ExpectedAccess } from './expected-access.js';
export type { FieldAccess } from './field-accesses.js';
export type { FieldValue } from './field-value.js';
export type { CoverageRatio } from './lcov.js';
export { loadMachine, type MachineInput, type MachineOptions, type TestMachine } from './machine.js';
export type { AmlMatchers } from './matchers.js';
export type { Recording } from './recording.js';
export type { ScriptTarget } from './target.js';
