// The order of the source's folders, as docs/architecture.md shows it. All paths start in src/.

/** From top to bottom. Each entry imports only from itself and from the rows below its own. */
export const LAYERS = [
  ['frontends/'],
  ['testing/'],
  ['node/'],
  ['index.ts'],
  ['tools/'],
  ['drivers/'],
  ['machine/'],
  ['analysis/'],
  ['events/'],
  ['interpreter/'],
  ['namespace/'],
  ['tables/'],
  ['parser/'],
  ['hardware/'],
  ['core/'],
];

/** The order inside some of those folders. Types may be imported from above, so that parts can name their owner. */
export const INNER_LAYERS = {
  'frontends/': [['cli/'], ['debug-adapter/', 'explorer/'], ['text/']],
  'tools/': [
    ['patch/'],
    ['check/'],
    ['solve/'],
    ['debugger/'],
    ['diff/'],
    ['disassembler/'],
    ['references.ts', 'suggest.ts', 'format-access.ts'],
  ],
  'drivers/': [
    ['pfru/', 'apei/', 'wmi/'],
    ['members/'],
    ['devices/', 'resources/'],
    ['steps.ts', 'wrong-type.ts'],
  ],
  'machine/': [
    ['check-acpi.ts', 'copy.ts', 'start.ts'],
    ['acpi.ts'],
    ['views/'],
    ['instance.ts'],
    ['options.ts'],
    ['guess/'],
    ['search/'],
    ['instruments/'],
    ['kernel/'],
    ['boot/'],
    ['faults/'],
    ['field-bits.ts'],
  ],
  'interpreter/': [
    ['interpreter.ts'],
    ['execution.ts'],
    ['dispatch.ts'],
    ['lowering/', 'results/'],
    ['operators/'],
    ['calls.ts'],
    ['access/'],
    ['fields/'],
    ['values/'],
    ['frame.ts'],
    ['code/'],
    ['threads/'],
    ['meter.ts'],
    ['costs.ts', 'dialect.ts', 'host.ts'],
  ],
};

/** All that the folders above index.ts may import from it and from the rows below it. */
export const INTERFACE = [
  'index.ts',
  'tools/check/index.ts',
  'tools/solve/index.ts',
  'tools/diff/index.ts',
  'tools/patch/index.ts',
  'drivers/pfru/index.ts',
  'drivers/apei/index.ts',
  // These helpers use only the public interface themselves.
  'tools/suggest.ts',
  'tools/check/finding.ts',
  'tools/disassembler/listings.ts',
  'tools/format-access.ts',
  'machine/check-acpi.ts',
  'machine/views/aliases.ts',
  'core/',
  // Every front end copies and boots a machine in the same way.
  'machine/copy.ts',
  'machine/start.ts',
];

/** The exceptions to that rule. */
export const BEHIND_THE_INTERFACE = {
  // A page gets its input without the licence tables, in the form from which the boot order is recovered.
  'frontends/cli/actions/share.ts': ['tables/layouts/header.ts', 'tables/files/', 'tables/upgrade/rules.ts'],
  // The terminal runs a check in steps, so that Ctrl-C can stop it, and tells of presets that had no effect.
  'frontends/cli/actions/check.ts': [
    'tools/check/check.ts',
    'tools/check/log/explain.ts',
    'machine/instruments/presets.ts',
  ],
  // The same goes for a search.
  'frontends/cli/actions/solve.ts': ['tools/solve/solve.ts', 'tools/solve/cover.ts'],
  'frontends/cli/actions/patch.ts': ['tools/patch/review.ts', 'tools/patch/edits.ts'],
  'frontends/cli/actions/devices.ts': ['tools/solve/hidden-ids.ts'],
  // The pointer to a controller's memory window is only a hint, so the library does not promise it.
  'frontends/text/listings/references.ts': ['tools/references.ts'],
  // Every front end writes a value as a witness's `args` have it.
  'frontends/': ['machine/search/witness.ts'],
  // The commands print the names and the headings that the drivers define.
  'frontends/cli/commands/': ['drivers/pfru/protocol.ts'],
  'frontends/cli/actions/': ['drivers/pfru/protocol.ts', 'drivers/apei/records/format.ts'],
  // Finding the tables in a folder, and checking what iasl wrote, needs the formats of files and headers.
  // The compiler also tells the engine what it knows of the source.
  'node/': [
    'machine/instruments/supplies.ts',
    'tools/patch/declared.ts',
    'analysis/source/',
    'tables/format.ts',
    'tables/files/gzip.ts',
    'tables/layouts/header.ts',
  ],
  // Coverage also lists tables that have since been uninstalled, and recordings round to the clock's tick.
  // Stand-ins and the supply of missing names are for tests alone.
  'testing/': [
    'machine/instruments/stand-ins.ts',
    'machine/instruments/supplies.ts',
    'tools/disassembler/index.ts',
    'hardware/clock.ts',
  ],
};

/** Everything else must also run in a browser. */
export const USE_NODE = ['frontends/cli/', 'frontends/debug-adapter/', 'node/'];

/** The packages that each part may import. */
export const PACKAGES = {
  'frontends/cli/': ['commander'],
  'frontends/debug-adapter/': ['@vscode/debugadapter', '@vscode/debugprotocol'],
  'frontends/explorer/page/': ['preact', 'preact/hooks', '@codemirror/', '@lezer/highlight'],
  'tools/diff/index.ts': ['diff'],
  'testing/vitest.ts': ['vitest'],
  'tables/files/gzip.ts': ['pako'],
};
