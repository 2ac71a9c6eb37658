import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { bytesToText } from '../../../core/bytes.js';
import { printable } from '../../../core/text.js';
import { encodeContents } from '../../explorer/contents.js';
import { Acpi, AmlError } from '../../../index.js';
import { readInput, sampleMachine } from '../../../node/index.js';
import { onFile, readUpTo } from '../../../node/read.js';
import { writeInto } from '../../../node/write.js';
import { printWarning, WARNINGS_SHOWN, type Output } from '../../text/output.js';
import { engineOptions } from '../boot/engine-options.js';
import type { MachineFlags } from '../boot/flags.js';
import { EXIT } from '../terminal/output.js';
import { prepareToShare } from './share.js';
import { readFiles } from '../boot/files.js';
import type { ExploreFlags } from '../commands/frontends.js';
import { refuseFlags, refusingTraces, type Refusals } from '../boot/refusals.js';

/** Every page has this near its start. */
const MARK = '<meta name="generator" content="acpi-aml explore"';
const MARK_WITHIN = 512;

/** The flags that a page cannot carry, with what to do instead. */
const REFUSED: Refusals = {
  script: 'use --preset or --mock, or set the field in the page',
  replace: 'give the patched table in the place of the original',
  query: "run the query's method in the page",
  json: 'the only output is the page',
  ...refusingTraces('the page traces each run by itself'),
};

export function fromShell(
  files: readonly string[],
  options: ExploreFlags & MachineFlags,
  out: Output,
): number {
  const { output, sample, guess = true, mock = [] } = options;
  refuseFlags(options, REFUSED, 'cannot go into a page');
  if (!options.force) refuseOtherFile(output);
  const sources = readFiles(sample ? [sampleMachine(), ...files] : files, options, out);
  const settings = { ...engineOptions(options, out), guess };
  const mocks = mock.flatMap((change) =>
    change.kind === 'mock' ? { path: change.target, value: change.value } : [],
  );
  // Bad input is refused now, and not when someone opens the page.
  const acpi = new Acpi(settings);
  if (sources.length > 0) acpi.tables.install(sources);
  for (const { message } of acpi.diagnostics.slice(0, WARNINGS_SHOWN)) printWarning(out, message);

  const names = files.map((file) => (file === '-' ? 'Standard input' : basename(resolve(file))));
  const title = [...(sample ? ['Sample laptop'] : []), ...names].join(', ');
  const { launch, omitted } = prepareToShare({ title, sources, options: settings, mocks });
  const sampleLaunch = { title, sources: readInput(sampleMachine()), options: {}, mocks: [] };
  const contents = encodeContents({ launch, sample: prepareToShare(sampleLaunch).launch.sources });
  const page = readFileSync(join(dirname(sampleMachine()), 'explorer.html'), 'utf8').replace(
    '<!-- contents -->',
    () => `<script type="application/json" id="contents">${contents}</script>`,
  );
  writeInto(dirname(output), basename(output), page);
  const without = omitted.length > 0 ? `, without the licence data of ${omitted.join(' and ')}` : '';
  out.print(`Wrote ${printable(output)}${without}. Open it in a browser.`);
  return EXIT.success;
}

function refuseOtherFile(path: string): void {
  const holdsOther = () => {
    const stats = statSync(path);
    return stats.isFile() && stats.size > 0 && !bytesToText(readUpTo(path, MARK_WITHIN)).includes(MARK);
  };
  if (existsSync(path) && onFile(path, holdsOther))
    throw new AmlError(
      'AE_ALREADY_EXISTS',
      `${printable(path)} exists and is not an explorer's page; choose another name, or add --force`,
    );
}
