// Looks for the statements that can raise a logged error, for when no rule has found the fault.
import type { NameEntry } from '../../../analysis/names.js';
import type { Program } from '../../../analysis/program.js';
import { declaredBy, type Statement } from '../../../analysis/statements.js';
import { constantValue, declaredName } from '../../../analysis/terms.js';
import { formatSegment, isSearched } from '../../../core/name.js';
import { ancestry, childOf } from '../../../core/paths.js';
import { OPCODES, type OpName } from '../../../parser/opcodes.js';
import type { Term } from '../../../parser/term.js';
import type { LoggedFault } from './faults.js';
import { readForm } from './forms.js';

export interface Suspects {
  readonly statements: readonly Statement[];
  /** Why it happened, or the name that is missing. */
  readonly cause: string | NameEntry;
}

const DRIVERS_BUFFER =
  'the buffer is an argument, so the caller passed one that is too short for this method';
const BAD_INDEX = 'an index is past the end of its object, for the values that the machine had';

/** The operators that can raise each status, and what it then means. */
const RAISED_BY: Readonly<Record<string, readonly [cause: string, ...operators: OpName[]]>> = {
  AE_AML_PACKAGE_LIMIT: [BAD_INDEX, 'Index', 'Match'],
  AE_AML_BUFFER_LIMIT: [BAD_INDEX, 'Index'],
  AE_AML_STRING_LIMIT: [BAD_INDEX, 'Index'],
  AE_AML_UNINITIALIZED_ELEMENT: ['a package element has no value, or names a missing object', 'DerefOf'],
  AE_AML_UNINITIALIZED_ARG: ['an argument was used that the caller did not pass', 'Arg'],
  AE_AML_UNINITIALIZED_LOCAL: ['a local was used before anything was stored to it', 'Local'],
  AE_AML_DIVIDE_BY_ZERO: ['the divisor was 0', 'Divide', 'Mod'],
  AE_AML_LOOP_TIMEOUT: ['a loop did not end, as when the hardware that it polls does not answer', 'While'],
  AE_AML_MUTEX_NOT_ACQUIRED: ['a mutex was released that was not held, as after a timeout', 'Release'],
  AE_AML_MUTEX_ORDER: ['mutexes were used out of the order of their sync levels', 'Acquire', 'Release'],
  AE_AML_NO_RETURN_VALUE: ['the result of a method was used, but it returned none', 'Call'],
  AE_AML_NO_RESOURCE_END_TAG: ['an operand is not a whole resource template', 'ConcatenateResTemplate'],
  AE_INVALID_TABLE_LENGTH: ['the memory that a table is loaded from does not hold one', 'Load'],
  AE_BAD_SIGNATURE: ['the memory that a table is loaded from does not hold one', 'Load'],
};

/** The kernel has one name for this space and all that follow it. */
const FIRST_OEM_SPACE = 0x80;

/** The address spaces whose handlers are drivers, by the names that the kernel prints. */
const DRIVEN_SPACES: Readonly<Record<string, number>> = {
  EmbeddedControl: 3,
  SMBus: 4,
  SystemCMOS: 5,
  IPMI: 7,
  GeneralPurposeIo: 8,
  GenericSerialBus: 9,
  PCC: 10,
  UserDefinedRegion: FIRST_OEM_SPACE,
};

export function methodsAt(program: Program, path: string): Statement[] {
  return program.declarationsAt(path).filter(({ root }) => root.opcode === OPCODES.Method);
}

/** Gives the last segment of a path, which may start with `\` or `^`. */
export function lastSegment(path: string): string {
  return path.split(/[.\\^]/).at(-1) ?? '';
}

export function isNameFault(code: string | undefined): boolean {
  return code === 'AE_NOT_FOUND' || code === 'AE_ALREADY_EXISTS';
}

/** Whether the path is that of a device, or of another object that holds names and is no method. */
export function isScope(program: Program, path: string): boolean {
  const declarations = program.declarationsAt(path);
  const live = program.entryAt(path)?.live;
  if (declarations.length === 0) return live !== undefined && !live.method;
  return declarations.every(({ opcode }) => opcode.list === 'body' && opcode !== OPCODES.Method);
}

function codeOf(program: Program, method: string): Statement[] {
  return methodsAt(program, method).flatMap((declaration) => program.statementsOf(declaration));
}

export function callsBetween(program: Program, caller: string, callee: string): Statement[] {
  const isCallee = (term: Term, { scope }: Statement) => {
    if (term.role !== 'callee') return false;
    const { path, live } = scope.find(term.name);
    // A search may end at another object on the real machine.
    return path === callee || live?.path === callee || (isSearched(term.name) && spells(term, callee));
  };
  return codeOf(program, caller).filter((s) => s.terms.some((term) => isCallee(term, s)));
}

/** A method that the tables lack may call anything, and so may one that loads a table. */
export function mayCall(program: Program, caller: string, callee: string): boolean {
  return (
    methodsAt(program, caller).length === 0 ||
    callsBetween(program, caller, callee).length > 0 ||
    codeOf(program, caller).some(({ terms }) => terms.some(({ opcode }) => opcode === OPCODES.Load))
  );
}

export function findSuspects(program: Program, fault: LoggedFault): Suspects | undefined {
  const [method] = fault.methods;
  const { operators, meaning = '', value } = readForm(fault.text);
  const { scope } = fault;
  let code = method === undefined ? program.statementsOf(undefined) : codeOf(program, method);
  if (method === undefined && scope !== undefined)
    code = code.filter((s) => ancestry(s.scope.path).includes(scope));
  // A message that aborts nothing may come from any method.
  else if (method === undefined && operators) code = program.withBodies(code);
  if (operators) code = withOperators(code, operators, value, fault.name);
  const suspects =
    byName(code, fault) ??
    (operators ? { statements: code, cause: meaning } : method && byKind(program, code, fault));
  return suspects && suspects.statements.length > 0 ? suspects : undefined;
}

/** Keeps the statements in which one of the operators has the logged name, and may have the logged value. */
function withOperators(
  code: readonly Statement[],
  operators: readonly OpName[],
  value?: number,
  name?: string,
): Statement[] {
  const fits = (term: Term) => {
    if (term.opcode === OPCODES.Call && term.role === 'statement') return false;
    const operand = term.operands[term.opcode === OPCODES.Index ? 1 : 0];
    const own = operand && term.opcode !== OPCODES.Match ? constantValue(operand) : undefined;
    return own === undefined || value === undefined || own === value;
  };
  return code.filter(({ terms }) =>
    name === undefined
      ? terms.some((term) => operators.includes(term.opcode.name) && fits(term))
      : terms.some(
          (term) => term.parent && operators.includes(term.parent.opcode.name) && spells(term, name),
        ),
  );
}

function byName(code: readonly Statement[], fault: LoggedFault): Suspects | undefined {
  const { name, methods } = fault;
  if (name === undefined) return undefined;
  const declaring = code.filter((s) => declaredBy(s).some((entry) => matchesLogged(entry.path, name)));
  if (fault.code === 'AE_ALREADY_EXISTS') {
    if (methods.length === 0)
      return {
        statements: declaring.length > 1 ? declaring : [],
        cause: `${name} is declared more than once`,
      };
    const cause = `${name} existed already: two calls of the method overlapped, or one call ran the declaration twice`;
    return { statements: declaring, cause };
  }
  if (fault.code === 'AE_AML_BUFFER_LIMIT' || /exceeds/.test(fault.text)) {
    const isOfCaller = declaring.some(({ root }) => root.operands[0]?.opcode === OPCODES.Arg);
    const cause = isOfCaller ? DRIVERS_BUFFER : `the field ${name} reaches past the end of its buffer`;
    return { statements: declaring, cause };
  }
  const using = code.filter(
    ({ root, terms }) =>
      root.opcode !== OPCODES.External &&
      terms.some(
        (t) => t !== declaredName(root) && t.parent?.opcode !== OPCODES.CondRefOf && spells(t, name),
      ),
  );
  if (fault.code === 'AE_AML_REGION_LIMIT')
    return { statements: using, cause: `the field ${name} lies past the end of its region` };
  if (fault.code !== 'AE_NOT_FOUND' && !/package element/.test(fault.text)) return undefined;
  // Outside a method, only the whole path tells one use of a common name from the others.
  const targetOf = ({ terms, scope }: Statement) =>
    terms.filter((term) => spells(term, name)).map((term) => scope.find(term.name));
  const isMeant = (entry: NameEntry, { scope }: Statement) =>
    matchesLogged(entry.path, name) || childOf(scope.path, entry.name) === name || !entry.meaning;
  const statements = using.filter(
    (s) => methods.length > 0 || targetOf(s).some((entry) => isMeant(entry, s)),
  );
  const [target] = statements.flatMap(targetOf);
  return target && { statements, cause: target };
}

function byKind(program: Program, code: readonly Statement[], fault: LoggedFault): Suspects | undefined {
  const squeezed = fault.text.replaceAll(' ', '');
  const isOfHandler = /handler/i.test(squeezed);
  const [spaceName, space] = Object.entries(DRIVEN_SPACES).find(([key]) => squeezed.includes(key)) ?? [];
  if (isOfHandler && spaceName !== undefined) {
    const statements = code.filter(({ terms, scope }) =>
      terms.some(
        (term) => term.opcode === OPCODES.NamePath && spaceOf(program, scope.find(term.name)) === space,
      ),
    );
    const cause = /nohandler/i.test(squeezed)
      ? `the method uses a field in ${spaceName} space while no driver serves that space`
      : `the driver of ${spaceName} space failed an access, so the fault is in the device or its driver`;
    return { statements, cause };
  }
  const row = RAISED_BY[fault.code ?? ''];
  if (!row) return undefined;
  const [cause, ...operators] = row;
  return { statements: withOperators(code, operators, readForm(fault.text).value), cause };
}

function spaceOf(program: Program, field: NameEntry): number | undefined {
  const list = program.declarationsOf(field).find(({ root }) => root.opcode === OPCODES.Field);
  const [region] = list ? program.declarationsOf(list.scope.find(list.root.operand(0).name)) : [];
  return region?.root.opcode === OPCODES.OperationRegion
    ? Math.min(region.root.immediate(1), FIRST_OEM_SPACE)
    : undefined;
}

/** Whether a logged name can stand for the path. Older kernels print a name as the code spells it. */
export function matchesLogged(path: string, logged: string): boolean {
  if (logged.startsWith('\\')) return path === logged;
  const tail = logged.replace(/^\^+/, '');
  return path.endsWith(`.${tail}`) || path === `\\${tail}`;
}

function spells({ name }: Term, path: string): boolean {
  const last = name.segments.at(-1);
  return last !== undefined && formatSegment(last) === lastSegment(path);
}
