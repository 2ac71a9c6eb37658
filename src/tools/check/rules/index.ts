import type { Family } from '../rule.js';
import { bounds } from './bounds.js';
import { calls } from './calls.js';
import { dialects } from './dialects.js';
import { duplicateNames } from './duplicate-names.js';
import { events } from './events.js';
import { faults } from './faults.js';
import { handlers } from './handlers.js';
import { missingNames } from './missing-names.js';
import { mutexes } from './mutexes.js';
import { predefined } from './predefined.js';
import { requiredObjects } from './required-objects.js';
import { resources } from './resources.js';
import { serialization } from './serialization.js';
import { statements } from './statements.js';
import { tables } from './tables.js';

/** The families of rules, in the order in which they are applied. */
// prettier-ignore
export const FAMILIES: readonly Family[] = [
  missingNames,
  duplicateNames,
  calls,
  predefined,
  requiredObjects,
  tables,
  bounds,
  mutexes,
  serialization,
  statements,
  events,
  resources,
  handlers,
  dialects,
  { rules: { 'not-checked': { severity: 'note', summary: 'some code is too large or too deep for a rule to judge' } } },
  { rules: { 'unused-comment': { severity: 'warning', summary: 'a comment that should accept a finding accepts none' } } },
  { rules: { 'unused-baseline-entry': { severity: 'note', summary: 'an entry of the baseline is no longer needed' } } },
  // This one reports what the others have left, so it stays last.
  faults,
];
