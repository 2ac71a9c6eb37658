/** Below this many bytes of tables, few functions get warm enough to matter. */
const LARGE_MACHINE = 100_000;

/** Each flag of V8's with its value during the boot, and its default. The first is Node 20's alone. */
const FLAGS = [
  // Optimising each warm function takes more from the main thread than it gives back in one boot.
  ['interrupt-budget', 2_000_000, 67_584],
  // Touching new pages for a larger nursery costs more than collecting a small one often.
  ['semi-space-growth-factor', 1, 2],
] as const;

/** Runs the one boot of this process. */
export function tunedForOneBoot(tableBytes: number, boot: () => void): void {
  if (tableBytes < LARGE_MACHINE || !process.versions.v8.startsWith('11.')) return boot();
  const v8 = process.getBuiltinModule('node:v8');
  for (const [name, tuned] of FLAGS) v8.setFlagsFromString(`--${name}=${tuned}`);
  try {
    boot();
  } finally {
    for (const [name, , usual] of FLAGS) v8.setFlagsFromString(`--${name}=${usual}`);
  }
}
