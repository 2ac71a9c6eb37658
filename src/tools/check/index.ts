export { Baseline } from './baseline.js';
export { check, listRules, type CheckOptions, type Progress, type RuleInfo } from './check.js';
export type { Finding, FindingPlace, Severity } from './finding.js';
export type { Witness, WitnessCall, WitnessCondition, WitnessValue } from '../../machine/search/witness.js';
export { checkLog, type LogEntry, type LogReport } from './log/explain.js';
export type { LoggedFault } from './log/faults.js';
export type { RuleDescription } from './rule.js';
