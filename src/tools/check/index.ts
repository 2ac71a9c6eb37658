export { check, listRules, type CheckOptions, type Progress, type RuleInfo } from './check.js';
export type { Finding, Severity } from './finding.js';
export { checkLog, type LogEntry, type LogReport } from './log/explain.js';
export type { LoggedFault } from './log/faults.js';
export type { RuleDescription } from './rule.js';
