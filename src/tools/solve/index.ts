export { cover, coverAsync, type CoverCase, type MethodCover, type MissedBranch } from './cover.js';
export type { SolveLocation } from './location.js';
export type { Solution } from './solution.js';
export { solve, solveAsync, type SolveGoal, type SolveOptions } from './solve.js';
export type { SearchBudget } from '../../machine/search/question.js';
export type { SearchProgress as SolveProgress } from '../../machine/search/search.js';
export type { Witness, WitnessCall, WitnessCondition, WitnessValue } from '../../machine/search/witness.js';
