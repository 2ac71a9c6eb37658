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

/**
 * The kind of result that a term has. A term that gives `nothing` cannot be an operand, and `new` means an
 * object that nothing else refers to.
 */
type Result = 'nothing' | 'value' | 'new';

export type OperatorKind =
  /** An integer constant. */
  | 'constant'
  /** Computes an Integer from Integers, and also stores it to a target. */
  | 'arithmetic'
  /** An explicit conversion, whose result keeps its type in the target (ACPI 6.5, 19.3.5.5). */
  | 'conversion'
  /** Has an effect even without a target. */
  | 'active'
  | 'other';

type OpcodeRow = readonly [code: number, result: Result, kind: OperatorKind, ...operands: OperandKind[]];

/** The whole grammar. Keys are the ASL names; extended opcodes carry their 0x5B prefix. */
// prettier-ignore
const GRAMMAR = {
  Zero:                   [0x00,   'value',   'constant'],
  One:                    [0x01,   'value',   'constant'],
  Ones:                   [0xff,   'value',   'constant'],
  ByteConst:              [0x0a,   'value',   'constant',   'byte'],
  WordConst:              [0x0b,   'value',   'constant',   'word'],
  DWordConst:             [0x0c,   'value',   'constant',   'dword'],
  QWordConst:             [0x0e,   'value',   'constant',   'qword'],
  String:                 [0x0d,   'new',     'other',      'text'],
  Buffer:                 [0x11,   'new',     'other',      'term', 'bytes'],
  Package:                [0x12,   'new',     'other',      'byte', 'elements'],
  VarPackage:             [0x13,   'new',     'other',      'term', 'elements'],
  Revision:               [0x5b30, 'value',   'other'],
  Debug:                  [0x5b31, 'value',   'other'],
  Timer:                  [0x5b33, 'value',   'other'],
  Local:                  [0x60,   'value',   'other'],
  Arg:                    [0x68,   'value',   'other'],

  Alias:                  [0x06,   'nothing', 'active',     'name', 'name'],
  Name:                   [0x08,   'nothing', 'active',     'name', 'term'],
  Scope:                  [0x10,   'nothing', 'active',     'name', 'body'],
  Method:                 [0x14,   'nothing', 'active',     'name', 'byte', 'body'],
  External:               [0x15,   'nothing', 'active',     'name', 'byte', 'byte'],
  Mutex:                  [0x5b01, 'nothing', 'active',     'name', 'byte'],
  Event:                  [0x5b02, 'nothing', 'active',     'name'],
  Device:                 [0x5b82, 'nothing', 'active',     'name', 'body'],
  Processor:              [0x5b83, 'nothing', 'active',     'name', 'byte', 'dword', 'byte', 'body'],
  PowerResource:          [0x5b84, 'nothing', 'active',     'name', 'byte', 'word', 'body'],
  ThermalZone:            [0x5b85, 'nothing', 'active',     'name', 'body'],
  OperationRegion:        [0x5b80, 'nothing', 'active',     'name', 'byte', 'term', 'term'],
  DataTableRegion:        [0x5b88, 'nothing', 'active',     'name', 'term', 'term', 'term'],
  Field:                  [0x5b81, 'nothing', 'active',     'name', 'byte', 'fields'],
  IndexField:             [0x5b86, 'nothing', 'active',     'name', 'name', 'byte', 'fields'],
  BankField:              [0x5b87, 'nothing', 'active',     'name', 'name', 'term', 'byte', 'fields'],
  CreateBitField:         [0x8d,   'nothing', 'active',     'term', 'term', 'name'],
  CreateByteField:        [0x8c,   'nothing', 'active',     'term', 'term', 'name'],
  CreateWordField:        [0x8b,   'nothing', 'active',     'term', 'term', 'name'],
  CreateDWordField:       [0x8a,   'nothing', 'active',     'term', 'term', 'name'],
  CreateQWordField:       [0x8f,   'nothing', 'active',     'term', 'term', 'name'],
  CreateField:            [0x5b13, 'nothing', 'active',     'term', 'term', 'term', 'name'],

  If:                     [0xa0,   'nothing', 'active',     'term', 'body'],
  Else:                   [0xa1,   'nothing', 'active',     'body'],
  While:                  [0xa2,   'nothing', 'active',     'term', 'body'],
  Break:                  [0xa5,   'nothing', 'active'],
  Continue:               [0x9f,   'nothing', 'active'],
  Return:                 [0xa4,   'nothing', 'active',     'term'],
  Noop:                   [0xa3,   'nothing', 'active'],
  BreakPoint:             [0xcc,   'nothing', 'active'],

  Add:                    [0x72,   'value',   'arithmetic', 'term', 'term', 'target'],
  Subtract:               [0x74,   'value',   'arithmetic', 'term', 'term', 'target'],
  Multiply:               [0x77,   'value',   'arithmetic', 'term', 'term', 'target'],
  Divide:                 [0x78,   'value',   'arithmetic', 'term', 'term', 'target', 'target'],
  Mod:                    [0x85,   'value',   'arithmetic', 'term', 'term', 'target'],
  ShiftLeft:              [0x79,   'value',   'arithmetic', 'term', 'term', 'target'],
  ShiftRight:             [0x7a,   'value',   'arithmetic', 'term', 'term', 'target'],
  And:                    [0x7b,   'value',   'arithmetic', 'term', 'term', 'target'],
  NAnd:                   [0x7c,   'value',   'arithmetic', 'term', 'term', 'target'],
  Or:                     [0x7d,   'value',   'arithmetic', 'term', 'term', 'target'],
  NOr:                    [0x7e,   'value',   'arithmetic', 'term', 'term', 'target'],
  XOr:                    [0x7f,   'value',   'arithmetic', 'term', 'term', 'target'],
  Not:                    [0x80,   'value',   'arithmetic', 'term', 'target'],
  FindSetLeftBit:         [0x81,   'value',   'arithmetic', 'term', 'target'],
  FindSetRightBit:        [0x82,   'value',   'arithmetic', 'term', 'target'],
  FromBCD:                [0x5b28, 'value',   'conversion', 'term', 'target'],
  ToBCD:                  [0x5b29, 'value',   'conversion', 'term', 'target'],
  Increment:              [0x75,   'value',   'active',     'object'],
  Decrement:              [0x76,   'value',   'active',     'object'],

  LAnd:                   [0x90,   'value',   'other',      'term', 'term'],
  LOr:                    [0x91,   'value',   'other',      'term', 'term'],
  LNot:                   [0x92,   'value',   'other',      'term'],
  LEqual:                 [0x93,   'value',   'other',      'term', 'term'],
  LGreater:               [0x94,   'value',   'other',      'term', 'term'],
  LLess:                  [0x95,   'value',   'other',      'term', 'term'],
  Match:                  [0x89,   'value',   'other',      'term', 'byte', 'term', 'byte', 'term', 'term'],

  ToBuffer:               [0x96,   'value',   'conversion', 'term', 'target'],
  ToDecimalString:        [0x97,   'value',   'conversion', 'term', 'target'],
  ToHexString:            [0x98,   'value',   'conversion', 'term', 'target'],
  ToInteger:              [0x99,   'value',   'conversion', 'term', 'target'],
  ToString:               [0x9c,   'new',     'conversion', 'term', 'term', 'target'],
  Concatenate:            [0x73,   'new',     'other',      'term', 'term', 'target'],
  ConcatenateResTemplate: [0x84,   'new',     'other',      'term', 'term', 'target'],
  Mid:                    [0x9e,   'new',     'other',      'term', 'term', 'term', 'target'],

  Store:                  [0x70,   'value',   'active',     'term', 'object'],
  CopyObject:             [0x9d,   'value',   'active',     'term', 'simple'],
  RefOf:                  [0x71,   'value',   'other',      'simple'],
  CondRefOf:              [0x5b12, 'value',   'other',      'simple', 'target'],
  DerefOf:                [0x83,   'value',   'other',      'term'],
  Index:                  [0x88,   'value',   'other',      'term', 'term', 'target'],
  SizeOf:                 [0x87,   'value',   'other',      'object'],
  ObjectType:             [0x8e,   'value',   'other',      'simple'],

  Acquire:                [0x5b23, 'value',   'active',     'object', 'word'],
  Release:                [0x5b27, 'nothing', 'active',     'object'],
  Wait:                   [0x5b25, 'value',   'active',     'object', 'term'],
  Signal:                 [0x5b24, 'nothing', 'active',     'object'],
  Reset:                  [0x5b26, 'nothing', 'active',     'object'],
  Sleep:                  [0x5b22, 'nothing', 'active',     'term'],
  Stall:                  [0x5b21, 'nothing', 'active',     'term'],
  Notify:                 [0x86,   'nothing', 'active',     'object', 'term'],
  Fatal:                  [0x5b32, 'nothing', 'active',     'byte', 'dword', 'term'],
  Load:                   [0x5b20, 'value',   'active',     'simple', 'target'],
  LoadTable:              [0x5b1f, 'value',   'active',     'term', 'term', 'term', 'term', 'term', 'term'],
  Unload:                 [0x5b2a, 'nothing', 'active',     'object'],

  // These have no opcode: a name, a name that is a method's, and an operand that is plain data.
  NamePath:               [-1,     'value',   'other'],
  Call:                   [-1,     'value',   'active'],
  Immediate:              [-1,     'value',   'other'],
} as const satisfies Record<string, OpcodeRow>;

export type OpName = keyof typeof GRAMMAR;

export interface Opcode {
  readonly name: OpName;
  /** Its place in `OPCODES`, for tables that have an entry for each opcode. */
  readonly index: number;
  readonly code: number;
  readonly kind: OperatorKind;
  readonly hasValue: boolean;
  /** Whether nothing else refers to the value, so that storing it needs no copy. */
  readonly givesNewObject: boolean;
  readonly operands: readonly Exclude<OperandKind, ListKind>[];
  /** For a term with a PkgLength, this is the kind of list that follows its operands. */
  readonly list: ListKind | undefined;
}

export const EXTENDED_PREFIX = 0x5b;
export const LOCAL_COUNT = 8;
export const ARG_COUNT = 7;
/** The bit of a method's flags that marks it `Serialized` (ACPI 6.5, 20.2.5.2). */
export const SERIALIZED = 0x08;

function isList(kind: OperandKind): kind is ListKind {
  return kind === 'bytes' || kind === 'elements' || kind === 'fields' || kind === 'body';
}

/** Whether an operand is plain data, and not a term or a name. */
export function isImmediate(kind: OperandKind): boolean {
  return kind === 'byte' || kind === 'word' || kind === 'dword' || kind === 'qword' || kind === 'text';
}

function toOpcode(name: OpName, index: number): Opcode {
  const [code, result, kind, ...encodings]: OpcodeRow = GRAMMAR[name];
  const operands = encodings.filter((encoding) => !isList(encoding));
  return {
    name,
    index,
    code,
    kind,
    hasValue: result !== 'nothing',
    givesNewObject: result === 'new',
    operands,
    list: encodings.find(isList),
  };
}

export const OPCODES = Object.fromEntries(
  (Object.keys(GRAMMAR) as OpName[]).map((name, index) => [name, toOpcode(name, index)]),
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
