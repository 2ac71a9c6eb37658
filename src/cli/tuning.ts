import { createRequire } from 'node:module';

/** Below this many bytes of tables, few functions get warm enough to matter. */
const LARGE_MACHINE = 100_000;

/**
 * Makes V8 wait longer before it optimises. In one boot of a large machine, optimising each warm function
 * takes more from the main thread than it gives back. Only Node 20's V8 has this flag.
 */
export function tuneForOneBoot(tableBytes: number): void {
  if (tableBytes < LARGE_MACHINE || !process.versions.v8.startsWith('11.')) return;
  // Loaded here, since small machines would pay milliseconds for it.
  const v8 = createRequire(import.meta.url)('node:v8') as { setFlagsFromString(flags: string): void };
  v8.setFlagsFromString('--interrupt-budget=2000000');
}
