export { patchToArchive } from './archive.js';
export { patch, type Patch, type PatchChange, type PatchedPlace, type PatchedTable } from './patch.js';
export { reviewPatch, type PatchReview } from './review.js';
export type { Witness, WitnessCall, WitnessCondition, WitnessValue } from '../../machine/search/witness.js';
export type { Finding, FindingPlace, Severity } from '../check/finding.js';
export type { ObjectChange } from '../diff/index.js';
