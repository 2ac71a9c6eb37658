// What the kernel's messages say, as data. The wordings are those of ACPICA from 2003 to 2026, and of Linux's drivers.
import { formatName, parseName } from '../../../core/name.js';
import type { OpName } from '../../../parser/opcodes.js';

export interface MessageForm {
  /**
   * A pattern whose spaces do not count. `NAME` stands for the object that it is about, `CHILD` for a name in that
   * object, `METHOD` for an aborted method, and `VALUE` for the operator's index or time.
   */
  readonly words: string;
  /**
   * A `detail` comes between a cause and its aborted methods, and a `remark` may also follow them. An `echo` tells
   * only of the interpreter's own state. Any other message starts a fault.
   */
  readonly role?: 'detail' | 'remark' | 'echo';
  /** The rules that find the same, likeliest first. Without them, a finding must have the message's status. */
  readonly rules?: readonly string[];
  /** The only operators that can raise it. */
  readonly operators?: readonly OpName[];
  readonly meaning?: string;
}

/** A message's form, and what stands in its placeholders. */
export interface FormReading extends MessageForm {
  readonly name: string | undefined;
  readonly aborted: string | undefined;
  readonly value: number | undefined;
}

const RESULT = ['result-value', 'result-shape', 'result-type', 'repaired-result', 'missing-result'];
const resultOf = (likeliest: string) => [likeliest, ...RESULT];

/** The first form that fits is the message's. */
const FORMS: readonly MessageForm[] = [
  { words: '^(Aborting method|Method parse/execution failed) \\[?METHOD(\\]|,|\\(|due to|$)' },
  { words: '^Method execution failed \\[?METHOD(\\]|,|\\(|due to|$)', role: 'remark' },

  // Names.
  {
    words: 'package element ([-:]|\\[) NAME(\\]|\\(|$)',
    rules: ['element-not-found'],
    operators: ['Package', 'VarPackage'],
    meaning: 'only a package can raise this, and no package in the tables names that object',
  },
  { words: '\\[NAME\\] Namespace lookup failure' },
  { words: '(Could not resolve|Failure (creating|looking up|resolving)|^Looking up)[a-z]* \\[NAME\\]' },
  {
    words: '(target of Scope operator|^Type override -) \\[NAME\\]',
    operators: ['Scope'],
    meaning: 'a Scope opens an object that cannot hold names',
  },

  // Predefined names.
  {
    words: '^(for)?NAME: (Argument #\\d+ type mismatch|\\w+ arguments (- Caller|were passed|\\())',
    meaning: "a driver's arguments are not those that the method or the specification asks for",
  },
  { words: '^(for)?NAME: (\\w+ arguments|.*must be a control method)', rules: ['predefined-arguments'] },
  { words: '^NAME: CHILD evaluation failed', role: 'remark' },
  {
    words: '^(for)?NAME: (Missing expected return|Expected return object)',
    rules: resultOf('missing-result'),
  },
  { words: '^(for)?NAME: (Return type mismatch|Invalid return type)', rules: resultOf('result-type') },
  { words: '^(for)?NAME: Return (Sub)?Package', rules: resultOf('result-shape') },
  {
    words: '^(for)?NAME: .*(Fixed reversed|removing entry|NULL package)',
    rules: resultOf('repaired-result'),
  },
  { words: '^(for)?NAME:', rules: RESULT },
  {
    words: '^No object was returned from \\[?NAME(\\]|,|due to)',
    role: 'remark',
    rules: resultOf('missing-result'),
  },
  {
    words: '^Return object type is incorrect \\[?NAME(\\]|,|due to)',
    role: 'remark',
    rules: resultOf('result-type'),
  },
  { words: '^Type returned from NAME was incorrect', role: 'remark', rules: resultOf('result-type') },
  {
    words: '^AE_NOT_FOUND, While evaluating Sleep State \\[NAME\\]',
    meaning: 'the firmware does not offer that sleep state, which is no fault',
  },
  {
    words: 'resource descriptor|Could not convert AML resource',
    role: 'detail',
    rules: ['resource-template'],
  },

  // Operators.
  { words: 'Index \\(VALUE\\) (is )?beyond' },
  {
    words: '^Time parameter (is too large \\()?VALUE',
    rules: ['stall-too-long'],
    operators: ['Stall'],
    meaning: 'Stall may wait for 100 microseconds at most, and fails above 255; a longer wait needs Sleep',
  },
  {
    words: '^Fatal ACPI BIOS error',
    operators: ['Fatal'],
    meaning: 'the firmware reports an error of its own',
  },
  {
    words: '^Unexpected notify object',
    operators: ['Notify'],
    meaning: 'the object is not a device, a processor or a thermal zone',
  },
  {
    words: 'CreateField of length zero',
    operators: ['CreateField'],
    meaning: 'the width of the field was 0',
  },
  {
    words: '^BCD digit too large|too large to convert to BCD',
    operators: ['FromBCD', 'ToBCD'],
    meaning: 'the value has no form in BCD',
  },
  {
    words: 'request to unload|Unload operator',
    role: 'detail',
    operators: ['Unload'],
    meaning: 'Unload is deprecated',
  },
  { words: 'maximum reentrancy', meaning: 'the method was entered 255 times without returning' },
  {
    words: '^Operation Region \\[NAME\\] has zero length',
    operators: ['OperationRegion'],
    meaning: "the region's length was 0, so each use of its fields fails",
  },
  {
    words: 'Expressions within package',
    meaning: 'an element of a package is an expression, which ACPICA refuses',
  },
  { words: '^Unknown opcode', rules: ['undecodable'], meaning: 'a table holds bytes that are not AML' },
  {
    words: '^Could not map memory|^Illegal I/O port',
    meaning: "a region's address is one that the kernel cannot reach",
  },
  {
    words: 'conflicts with (OpRegion [-\\dA-Fa-fx]+ \\(|Region )NAME(\\)|\\d?$)',
    meaning: 'a driver wants addresses that the firmware also uses through a region',
  },

  // What the kernel was doing when the fault before happened.
  { words: 'Result stack|result stack', role: 'echo' },
  {
    words:
      'While (resolving operands|writing to buffer field)|has no handler|not implemented$|Missing or null operand',
    role: 'detail',
  },
  { words: '^AE_\\w+, ([Ww]hile|[Dd]uring)? [Ee]valuating (GPE method)? \\[?NAME(\\]|$)', role: 'remark' },
  { words: '^AE_\\w+, ([Ww]hile|[Dd]uring)? ([Ee]valuating|\\\\)|from region _REG', role: 'remark' },
  {
    words: 'During name lookup|CreateBufferField failure|While creating|Could not execute arguments',
    role: 'remark',
  },
  {
    words: 'Could not get result from predicate|GetPredicate Failed|^No predicate|Timeout from EC',
    role: 'remark',
  },
  {
    words:
      '[Ww]hile loading (table|namespace)|table load fail|^Skipping|^Ignoring error|^(\\[NULL NAME\\])?, AE_',
    role: 'remark',
  },
  { words: '(Field|Region|Mutex) \\[NAME\\]' },

  // No statement causes these.
  { words: 'FADT|32/64X', meaning: 'it is about the FADT, which holds no code' },
  { words: '[Cc]hecksum', meaning: "it is about a table's checksum, and not about its code" },
  {
    words: 'No handler or method for GPE',
    meaning: 'the hardware raised an event that has no _Lxx or _Exx method',
  },
  {
    words: 'fixed event|Could not (en|dis)able \\w+ event|Global Lock hardware',
    meaning: 'it is about the fixed hardware, and not about code',
  },
  { words: 'RSDP|RSDT|XSDT', meaning: 'it is about the root tables, which hold no code' },
];

const PATH = String.raw`[\\^A-Z_][\\^A-Z\d_.]*?`;
const PLACEHOLDERS: Readonly<Record<string, string>> = {
  NAME: `(?<name>${PATH})`,
  METHOD: `(?<method>${PATH})`,
  CHILD: '(?<child>_[A-Z\\d]{3})',
  VALUE: '(?<value>0x[\\dA-F]+|\\d+)',
};
const PATTERNS = FORMS.map(({ words }) => {
  const source = words.replace(/(?<!NULL )NAME|METHOD|CHILD|VALUE/g, (word) => PLACEHOLDERS[word] ?? word);
  return new RegExp(source.replaceAll(' ', ''));
});

/** White space does not count, since a paste may be wrapped in the middle of a word. */
export function readForm(text: string): FormReading {
  const squeezed = text.replaceAll(' ', '');
  const index = PATTERNS.findIndex((pattern) => pattern.test(squeezed));
  const { name, child, method, value } = PATTERNS[index]?.exec(squeezed)?.groups ?? {};
  return {
    words: '',
    ...FORMS[index],
    name: normalized(child === undefined ? name : `${name}.${child}`),
    // Markdown swallows the backslash before an underscore, and a method's path is always absolute.
    aborted: normalized(method)?.replace(/^\\?/, '\\'),
    value: value === undefined ? undefined : Number(value),
  };
}

function normalized(text: string | undefined): string | undefined {
  const name = text === undefined ? undefined : parseName(text);
  return name && formatName(name);
}
