// Tells addresses from other constants by how the tables use them. A constant in doubt is no address.
import type { NameEntry } from '../../analysis/names.js';
import type { Program } from '../../analysis/program.js';
import { constantValue, integerOf } from '../../analysis/terms.js';
import { Space } from '../../core/spaces.js';
import { expressibleResources } from '../../drivers/resources/format.js';
import type { Resource } from '../../drivers/resources/resource.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { FormatContext } from '../disassembler/expression.js';

/** In a sum, a smaller number is taken for an offset, which selects another register. */
const LOWEST_BASE = 0x100000;
/** Firmware marks what is absent or switched off with these. */
const NO_ADDRESS = [0n, 0xffffffffn, 0xffffffffffffffffn];

/** Gives a text for the term that stays the same when an address in it moves, if it holds one. */
export function hideAddresses(
  program: Program,
  term: Term,
  { bytes, scope }: FormatContext,
): string | undefined {
  if (term.opcode === OPCODES.Buffer) {
    const data = bytes.subarray(term.listStart, term.end);
    const resources = constantValue(term.operand(0)) === data.length && expressibleResources(data);
    if (!resources) return undefined;
    const replacer = (_: string, value: unknown) => (typeof value === 'bigint' ? String(value) : value);
    return JSON.stringify(resources.map(withoutBase), replacer);
  }
  const value = integerOf(term);
  if (value === undefined || !isAddress(value)) return undefined;
  return placesRegion(term, value) || isNamedAddress(program, term, scope, value) ? 'ADDRESS' : undefined;
}

function isAddress(value: number | bigint): boolean {
  return !NO_ADDRESS.includes(BigInt(value));
}

/** In the other spaces, an address is the number of a register or a command. */
function isRelocatable(space: number): boolean {
  return space === Space.SystemMemory || space === Space.SystemIO;
}

/** Whether the term, which has this value, is the address of a region or the base in a sum that is. */
function placesRegion(term: Term, value: number | bigint): boolean {
  let whole = term;
  while (whole.parent?.opcode === OPCODES.Add && value >= LOWEST_BASE) whole = whole.parent;
  const region = whole.parent;
  return (
    region?.opcode === OPCODES.OperationRegion &&
    region.operand(2) === whole &&
    isRelocatable(region.immediate(1))
  );
}

/** Whether the term is the value of a `Name`, or an element of it, that places some region. */
function isNamedAddress(program: Program, term: Term, scope: NameEntry, value: number | bigint): boolean {
  const list = term.role === 'element' ? term.parent : undefined;
  const declaration = (list ?? term).parent;
  if (declaration?.opcode !== OPCODES.Name) return false;
  return program.usesOf(scope.at(declaration.operand(0).name)).some(({ term: use }) => {
    if (!list) return placesRegion(use, value);
    const index = use.parent;
    if (index?.opcode !== OPCODES.Index || index.parent?.opcode !== OPCODES.DerefOf) return false;
    // A package's first operand is its length.
    const isElement = constantValue(index.operand(1)) === list.operands.indexOf(term) - 1;
    return isElement && placesRegion(index.parent, value);
  });
}

/** A range keeps its extent, so that one which grows is a change. */
function withoutBase(resource: Resource): object {
  switch (resource.kind) {
    case 'Register':
    case 'Memory32Fixed':
    case 'FixedIO':
      if (resource.kind === 'Register' && !isRelocatable(resource.space)) return resource;
      return { ...resource, address: isAddress(resource.address) || resource.address };
    case 'IO':
    case 'Memory24':
    case 'Memory32':
    case 'MemoryRange':
    case 'IORange': {
      const { minimum, maximum } = resource;
      return {
        ...resource,
        minimum: isAddress(minimum) || minimum,
        maximum: BigInt(maximum) - BigInt(minimum),
      };
    }
    default:
      return resource;
  }
}
