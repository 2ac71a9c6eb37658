import type { Program } from '../../analysis/program.js';
import { ReferenceIndex } from '../../analysis/references/index.js';
import { bytesToText } from '../../core/bytes.js';
import { EXTENDED_PREFIX, OPCODES } from '../../parser/opcodes.js';
import type { Kernel } from './kernel.js';
import { identityOf } from './program-cache.js';

/** Keeps the index of a machine's references until its tables or its replaced methods change. */
export class ReferenceCache {
  private index: ReferenceIndex | undefined = undefined;
  private contents = '';

  constructor(private readonly kernel: Kernel) {}

  get(): ReferenceIndex {
    const { tables, replaced } = this.kernel;
    const contents = [
      ...tables.all.map((table) => `${identityOf(table)} ${table.loaded}`),
      ...replaced.map(({ body }) => body.source.label),
    ].join();
    if (!this.index || contents !== this.contents) {
      const program = this.withLoadable(this.kernel.programs.get().program);
      this.index = new ReferenceIndex(program);
      this.contents = contents;
    }
    return this.index;
  }

  /** Adds the tables with a vendor's signature that some `LoadTable` asks for. The kernel's program stays as it is. */
  private withLoadable(shared: Program): Program {
    const { tables } = this.kernel;
    const others = tables.all.filter(({ label, holdsAml }) => holdsAml && !shared.tables.has(label));
    if (others.length === 0) return shared;
    const signatures = new Set([...shared.tables.values()].flatMap(({ bytes }) => loadedSignatures(bytes)));
    const loadable = others.filter(({ signature }) => signatures.has(signature));
    if (loadable.length === 0) return shared;
    const read = [...shared.requireWhole().tables.keys()].flatMap((label) =>
      tables.all.filter((table) => table.label === label),
    );
    return this.kernel.programs.readApart([...read, ...loadable], 'host');
  }
}

/** Searches the bytes for `LoadTable` and a string, which is much quicker than decoding every method. */
function loadedSignatures(bytes: Uint8Array): string[] {
  const signatures = [];
  for (let at = bytes.indexOf(EXTENDED_PREFIX); at >= 0; at = bytes.indexOf(EXTENDED_PREFIX, at + 1))
    if (bytes[at + 1] === (OPCODES.LoadTable.code & 0xff) && bytes[at + 2] === OPCODES.String.code)
      signatures.push(bytesToText(bytes.subarray(at + 3, at + 7)));
  return signatures;
}
