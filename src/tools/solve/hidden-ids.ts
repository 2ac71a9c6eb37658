import type { NameEntry } from '../../analysis/names.js';
import type { Program } from '../../analysis/program.js';
import { parseHostPath, toSegment } from '../../core/name.js';
import { childOf } from '../../core/paths.js';
import type { Steps } from '../../core/steps.js';
import { normalizeId } from '../../drivers/devices/known-ids.js';
import { decodeIds } from '../../events/devices.js';
import { Acpi } from '../../machine/acpi.js';
import { Search } from '../../machine/search/search.js';
import type { Witness } from '../../machine/search/witness.js';
import { OPCODES } from '../../parser/opcodes.js';

const ID_NAMES = ['_HID', '_CID'];
/** A listing must stay quick, and a device's code chooses its ID by one or two settings. */
const BUDGET = { runs: 100, boots: 20 };

/**
 * Finds the devices, apart from `known`, that take an ID under some setting. Firmware for many models declares one
 * touchpad as "XXXX0000", and lets its `_INI` store the ID of the one that is fitted.
 */
export function* findingHiddenIds(
  acpi: Acpi,
  id: string,
  known: readonly { readonly path: string }[],
): Steps<Map<string, Witness>> {
  const search = new Search(Acpi.partsOf(acpi));
  const { program } = search;
  const isWanted = (value: bigint | string) => decodeIds(value).map(normalizeId).includes(normalizeId(id));
  const found = new Map<string, Witness>();
  for (const { path, type } of [...acpi.namespace.walk()]) {
    if (type !== 'Device' || known.some((device) => device.path === path)) continue;
    const value = constantsOf(program, program.root.at(parseHostPath(path))).find(isWanted);
    if (value === undefined) continue;
    for (const name of ID_NAMES.map((each) => childOf(path, each))) {
      if (found.has(path) || !acpi.namespace.has(name)) continue;
      const answer = yield* search.find({ calls: [{ path: name, expects: { value } }], budget: BUDGET });
      if (answer.outcome === 'found' && answer.witness.values.length > 0) found.set(path, answer.witness);
    }
  }
  return found;
}

/** Lists the strings and integers in the methods that may choose a device's ID, and in the names that they use. */
function constantsOf(program: Program, device: NameEntry): (bigint | string)[] {
  const code = ['_INI', ...ID_NAMES]
    .flatMap((name) => program.declarationsOf(device.child(toSegment(name))))
    .flatMap((declaration) =>
      declaration.opcode === OPCODES.Method ? program.statementsOf(declaration) : [],
    );
  const names = code
    .flatMap(({ terms, scope }) =>
      terms.flatMap((term) => (term.opcode === OPCODES.NamePath ? scope.find(term.name) : [])),
    )
    .flatMap((name) => program.declarationsOf(name).filter(({ opcode }) => opcode === OPCODES.Name));
  return [...code, ...names]
    .flatMap(({ terms }) => terms)
    .flatMap((term): (bigint | string)[] => {
      if (term.opcode === OPCODES.String) return [term.operand(0).text];
      return term.opcode === OPCODES.DWordConst ? [BigInt(term.immediate(0))] : [];
    });
}
