/** How one operand is encoded (ACPI 6.5, 20.2). */
export type OperandKind =
  | 'byte'
  | 'word'
  | 'dword'
  | 'qword'
  /** A NUL-terminated string. */
  | 'text'
  /** A NameString, taken as it stands. */
  | 'name'
  /** A TermArg: any expression. */
  | 'term'
  /** A SuperName: the object itself, not its value. Following ACPICA, a method's name is a call. */
  | 'object'
  /** Like `object`, but a method's name means the method. */
  | 'simple'
  /** Where the result also goes: an `object`, or the null name. */
  | 'target'
  | ListKind;

/** The rest of a term that starts with a PkgLength. */
type ListKind = 'bytes' | 'elements' | 'fields' | 'body';

/** Whether a term has a value, and so can be an operand. */
type Use = 'value' | 'statement';

type Row = readonly [code: number, use: Use, ...operands: OperandKind[]];

/** The whole grammar. Keys are the ASL names; extended opcodes carry their 0x5B prefix. */
// prettier-ignore
const GRAMMAR = {
  Zero:                   [0x00,   'value'],
  One:                    [0x01,   'value'],
  Ones:                   [0xff,   'value'],
  ByteConst:              [0x0a,   'value', 'byte'],
  WordConst:              [0x0b,   'value', 'word'],
  DWordConst:             [0x0c,   'value', 'dword'],
  QWordConst:             [0x0e,   'value', 'qword'],
  String:                 [0x0d,   'value', 'text'],
  Buffer:                 [0x11,   'value', 'term', 'bytes'],
  Package:                [0x12,   'value', 'byte', 'elements'],
  VarPackage:             [0x13,   'value', 'term', 'elements'],
  Revision:               [0x5b30, 'value'],
  Debug:                  [0x5b31, 'value'],
  Timer:                  [0x5b33, 'value'],
  Local:                  [0x60,   'value'],
  Arg:                    [0x68,   'value'],

  Alias:                  [0x06,   'statement', 'name', 'name'],
  Name:                   [0x08,   'statement', 'name', 'term'],
  Scope:                  [0x10,   'statement', 'name', 'body'],
  Method:                 [0x14,   'statement', 'name', 'byte', 'body'],
  External:               [0x15,   'statement', 'name', 'byte', 'byte'],
  Mutex:                  [0x5b01, 'statement', 'name', 'byte'],
  Event:                  [0x5b02, 'statement', 'name'],
  Device:                 [0x5b82, 'statement', 'name', 'body'],
  Processor:              [0x5b83, 'statement', 'name', 'byte', 'dword', 'byte', 'body'],
  PowerResource:          [0x5b84, 'statement', 'name', 'byte', 'word', 'body'],
  ThermalZone:            [0x5b85, 'statement', 'name', 'body'],
  OperationRegion:        [0x5b80, 'statement', 'name', 'byte', 'term', 'term'],
  DataTableRegion:        [0x5b88, 'statement', 'name', 'term', 'term', 'term'],
  Field:                  [0x5b81, 'statement', 'name', 'byte', 'fields'],
  IndexField:             [0x5b86, 'statement', 'name', 'name', 'byte', 'fields'],
  BankField:              [0x5b87, 'statement', 'name', 'name', 'term', 'byte', 'fields'],
  CreateBitField:         [0x8d,   'statement', 'term', 'term', 'name'],
  CreateByteField:        [0x8c,   'statement', 'term', 'term', 'name'],
  CreateWordField:        [0x8b,   'statement', 'term', 'term', 'name'],
  CreateDWordField:       [0x8a,   'statement', 'term', 'term', 'name'],
  CreateQWordField:       [0x8f,   'statement', 'term', 'term', 'name'],
  CreateField:            [0x5b13, 'statement', 'term', 'term', 'term', 'name'],

  If:                     [0xa0,   'statement', 'term', 'body'],
  Else:                   [0xa1,   'statement', 'body'],
  While:                  [0xa2,   'statement', 'term', 'body'],
  Break:                  [0xa5,   'statement'],
  Continue:               [0x9f,   'statement'],
  Return:                 [0xa4,   'statement', 'term'],
  Noop:                   [0xa3,   'statement'],
  BreakPoint:             [0xcc,   'statement'],

  Add:                    [0x72,   'value', 'term', 'term', 'target'],
  Subtract:               [0x74,   'value', 'term', 'term', 'target'],
  Multiply:               [0x77,   'value', 'term', 'term', 'target'],
  Divide:                 [0x78,   'value', 'term', 'term', 'target', 'target'],
  Mod:                    [0x85,   'value', 'term', 'term', 'target'],
  ShiftLeft:              [0x79,   'value', 'term', 'term', 'target'],
  ShiftRight:             [0x7a,   'value', 'term', 'term', 'target'],
  And:                    [0x7b,   'value', 'term', 'term', 'target'],
  NAnd:                   [0x7c,   'value', 'term', 'term', 'target'],
  Or:                     [0x7d,   'value', 'term', 'term', 'target'],
  NOr:                    [0x7e,   'value', 'term', 'term', 'target'],
  XOr:                    [0x7f,   'value', 'term', 'term', 'target'],
  Not:                    [0x80,   'value', 'term', 'target'],
  FindSetLeftBit:         [0x81,   'value', 'term', 'target'],
  FindSetRightBit:        [0x82,   'value', 'term', 'target'],
  FromBCD:                [0x5b28, 'value', 'term', 'target'],
  ToBCD:                  [0x5b29, 'value', 'term', 'target'],
  Increment:              [0x75,   'value', 'object'],
  Decrement:              [0x76,   'value', 'object'],

  LAnd:                   [0x90,   'value', 'term', 'term'],
  LOr:                    [0x91,   'value', 'term', 'term'],
  LNot:                   [0x92,   'value', 'term'],
  LEqual:                 [0x93,   'value', 'term', 'term'],
  LGreater:               [0x94,   'value', 'term', 'term'],
  LLess:                  [0x95,   'value', 'term', 'term'],
  Match:                  [0x89,   'value', 'term', 'byte', 'term', 'byte', 'term', 'term'],

  ToBuffer:               [0x96,   'value', 'term', 'target'],
  ToDecimalString:        [0x97,   'value', 'term', 'target'],
  ToHexString:            [0x98,   'value', 'term', 'target'],
  ToInteger:              [0x99,   'value', 'term', 'target'],
  ToString:               [0x9c,   'value', 'term', 'term', 'target'],
  Concatenate:            [0x73,   'value', 'term', 'term', 'target'],
  ConcatenateResTemplate: [0x84,   'value', 'term', 'term', 'target'],
  Mid:                    [0x9e,   'value', 'term', 'term', 'term', 'target'],

  Store:                  [0x70,   'value', 'term', 'object'],
  CopyObject:             [0x9d,   'value', 'term', 'simple'],
  RefOf:                  [0x71,   'value', 'simple'],
  CondRefOf:              [0x5b12, 'value', 'simple', 'target'],
  DerefOf:                [0x83,   'value', 'term'],
  Index:                  [0x88,   'value', 'term', 'term', 'target'],
  SizeOf:                 [0x87,   'value', 'object'],
  ObjectType:             [0x8e,   'value', 'simple'],

  Acquire:                [0x5b23, 'value', 'object', 'word'],
  Release:                [0x5b27, 'statement', 'object'],
  Wait:                   [0x5b25, 'value', 'object', 'term'],
  Signal:                 [0x5b24, 'statement', 'object'],
  Reset:                  [0x5b26, 'statement', 'object'],
  Sleep:                  [0x5b22, 'statement', 'term'],
  Stall:                  [0x5b21, 'statement', 'term'],
  Notify:                 [0x86,   'statement', 'object', 'term'],
  Fatal:                  [0x5b32, 'statement', 'byte', 'dword', 'term'],
  Load:                   [0x5b20, 'value', 'simple', 'target'],
  LoadTable:              [0x5b1f, 'value', 'term', 'term', 'term', 'term', 'term', 'term'],
  Unload:                 [0x5b2a, 'statement', 'object'],

  // These have no opcode: a name, a name that is a method's, and an operand that is plain data.
  NamePath:               [-1,     'value'],
  Call:                   [-1,     'value'],
  Immediate:              [-1,     'value'],
} as const satisfies Record<string, Row>;

export type OpName = keyof typeof GRAMMAR;

export interface Opcode {
  readonly name: OpName;
  readonly code: number;
  readonly hasValue: boolean;
  readonly operands: readonly Exclude<OperandKind, ListKind>[];
  /** Set when the term starts with a PkgLength, and this fills what the operands leave of it. */
  readonly list: ListKind | undefined;
}

export const EXTENDED_PREFIX = 0x5b;
export const LOCAL_COUNT = 8;
export const ARG_COUNT = 7;

function isList(kind: OperandKind): kind is ListKind {
  return kind === 'bytes' || kind === 'elements' || kind === 'fields' || kind === 'body';
}

function toOpcode(name: OpName): Opcode {
  const [code, use, ...kinds]: Row = GRAMMAR[name];
  const operands = kinds.filter((kind) => !isList(kind));
  return { name, code, hasValue: use === 'value', operands, list: kinds.find(isList) };
}

export const OPCODES = Object.fromEntries(
  (Object.keys(GRAMMAR) as OpName[]).map((name) => [name, toOpcode(name)]),
) as Readonly<Record<OpName, Opcode>>;

function indexByLastByte(prefix: number): readonly (Opcode | undefined)[] {
  const index = new Array<Opcode | undefined>(0x100).fill(undefined);
  for (const opcode of Object.values(OPCODES)) {
    const span = opcode.name === 'Local' ? LOCAL_COUNT : opcode.name === 'Arg' ? ARG_COUNT : 1;
    const first = opcode.code & 0xff;
    if (opcode.code >> 8 === prefix) index.fill(opcode, first, first + span);
  }
  return index;
}

export const PLAIN_OPCODES = indexByLastByte(0);
export const EXTENDED_OPCODES = indexByLastByte(EXTENDED_PREFIX);
