export {
  buildRecord,
  readRecord,
  type ErrorRecord,
  type RecordOptions,
  type SectionOptions,
} from './cper.js';
export type { ErrorSection } from './cper-sections.js';
export type { Severity } from './cper-values.js';
