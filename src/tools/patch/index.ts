export { patchToArchive } from './archive.js';
export { patch, type Patch, type PatchChange, type PatchedPlace, type PatchedTable } from './patch.js';
export { reviewPatch, type PatchReview } from './review.js';
