import type { NameEntry } from '../../../analysis/names.js';
import type { Program } from '../../../analysis/program.js';
import type { Statement } from '../../../analysis/statements.js';
import { BUFFER_FIELDS, constantValue, isWritten } from '../../../analysis/terms.js';
import type { StatusCode } from '../../../core/status.js';
import { hex, plural } from '../../../core/text.js';
import { OPCODES } from '../../../parser/opcodes.js';
import type { Term } from '../../../parser/term.js';
import type { RuleContext } from '../context.js';
import { family } from '../rule.js';

type BoundsRule = 'buffer-bounds' | 'package-bounds' | 'region-bounds';

const RULE_OF: Partial<Record<StatusCode, BoundsRule>> = {
  AE_AML_BUFFER_LIMIT: 'buffer-bounds',
  AE_AML_STRING_LIMIT: 'buffer-bounds',
  AE_AML_PACKAGE_LIMIT: 'package-bounds',
  AE_AML_REGION_LIMIT: 'region-bounds',
};

/** Memory, I/O, PCI configuration, the embedded controller, CMOS and PCI BARs. Other offsets are commands or pins. */
const BYTE_SPACES = new Set([0, 1, 2, 3, 5, 6]);
/** The bytes in one access, by access type (ACPI 6.5, 20.2.5.2). */
const ACCESS_BYTES = [1, 1, 2, 4, 8];

export const bounds = family<BoundsRule>({
  rules: {
    'buffer-bounds': { severity: 'error', summary: 'a field or an index is past the end of its buffer' },
    'package-bounds': { severity: 'error', summary: 'an index is past the end of its package' },
    'region-bounds': { severity: 'error', summary: 'a field that is used lies past the end of its region' },
  },

  analyse(context) {
    const sizes = new Sizes(context.program);
    const strays = new Map(context.statements.flatMap((statement) => strayFields(context, statement)));
    for (const statement of context.statements) {
      for (const term of statement.terms) {
        if (term.opcode === OPCODES.Index || term.opcode.name in BUFFER_FIELDS)
          checkIndex(context, sizes, term, statement);
        if (strays.size === 0 || !isAccess(term)) continue;
        const field = statement.scope.find(term.name);
        const message = strays.get(field);
        if (message === undefined) continue;
        context.report('region-bounds', {
          path: field.path,
          message,
          code: 'AE_AML_REGION_LIMIT',
          statement,
        });
      }
    }
  },

  observe(run, context) {
    const { error } = run;
    const rule = error && RULE_OF[error.code];
    const site = error?.callChain[0];
    if (!rule || !site || context.proposalsAt(site).some((other) => other.rule === rule)) return;
    // The object's size may have been computed from unknown fields before the run.
    const region =
      rule === 'region-bounds' && error.path && context.acpi.namespace.get(error.path)?.field?.region;
    const sizing = region ? context.declarationOf(region) : context.program.statementAt(site);
    context.report(rule, {
      path: error.path ?? site.path,
      message: `${error.reason}, when ${run.path} runs`,
      code: error.code,
      site,
      run,
      dependsOn: context.unknownsOf(sizing ? [sizing] : []),
    });
  },
});

interface FixedSize {
  readonly isPackage: boolean;
  readonly size: number;
}

/** Knows the named buffers and packages that keep one constant size. */
class Sizes {
  private readonly known = new Map<NameEntry, FixedSize | undefined>();

  constructor(private readonly program: Program) {}

  of(name: NameEntry): FixedSize | undefined {
    if (!this.known.has(name)) this.known.set(name, this.find(name));
    return this.known.get(name);
  }

  private find(name: NameEntry): FixedSize | undefined {
    const [declaration, other] = this.program.declarationsOf(name);
    if (other || declaration?.opcode !== OPCODES.Name) return undefined;
    const value = declaration.root.operand(1);
    const isPackage = value.opcode === OPCODES.Package;
    if (this.program.usesOf(name).some(({ term }) => mayResize(term, isPackage))) return undefined;
    if (isPackage) return { isPackage, size: value.immediate(0) };
    const declared = value.opcode === OPCODES.Buffer ? constantValue(value.operand(0)) : undefined;
    const size = declared === undefined ? 0 : Math.max(declared, value.end - value.listStart);
    return size > 0 ? { isPackage, size } : undefined;
  }
}

function mayResize(use: Term, isPackage: boolean): boolean {
  const operator = use.parent?.opcode;
  // Code that measures the object presumably keeps within it.
  if (operator === OPCODES.RefOf || operator === OPCODES.Alias || operator === OPCODES.SizeOf) return true;
  if (operator === OPCODES.Index || !isWritten(use)) return false;
  // A store replaces a package, but is cut to the size of a buffer that is not empty (ACPI 6.5, 19.3.5.8).
  return isPackage || operator === OPCODES.CopyObject || operator?.kind === 'conversion';
}

function checkIndex(context: RuleContext<BoundsRule>, sizes: Sizes, term: Term, statement: Statement): void {
  const source = term.operand(0);
  const index = constantValue(term.operand(1));
  if (source.opcode !== OPCODES.NamePath || index === undefined) return;
  const name = statement.scope.find(source.name);
  const object = sizes.of(name);
  if (!object) return;
  const { isPackage, size } = object;
  const extent = `${name.path}, which has ${plural(size, isPackage ? 'element' : 'byte')}`;
  const code = isPackage ? 'AE_AML_PACKAGE_LIMIT' : 'AE_AML_BUFFER_LIMIT';
  const rule = isPackage ? 'package-bounds' : 'buffer-bounds';
  const layout = BUFFER_FIELDS[term.opcode.name];
  if (!layout) {
    const message = `index ${index} is past the end of ${extent}`;
    if (index >= size) context.report(rule, { path: name.path, message, code, statement });
    return;
  }
  const [step, bits = constantValue(term.operand(2))] = layout;
  if (isPackage || bits === undefined || index * step + bits <= size * 8) return;
  const { path } = statement.inner;
  const message = `${statement.inner.name} needs ${plural(Math.ceil((index * step + bits) / 8), 'byte')} of ${extent}`;
  context.report(rule, { path, message, code, statement });
}

/** Lists the fields of a `Field` that no access can reach. Linux lets an access hang over the end, if it starts inside. */
function strayFields(
  { program }: RuleContext<BoundsRule>,
  { root, scope }: Statement,
): [NameEntry, string][] {
  if (root.opcode !== OPCODES.Field) return [];
  const region = scope.find(root.operand(0).name);
  const [declaration, other] = program.declarationsOf(region);
  if (other || declaration?.root.opcode !== OPCODES.OperationRegion) return [];
  const length = constantValue(declaration.root.operand(3));
  if (length === undefined || !BYTE_SPACES.has(declaration.root.immediate(1))) return [];

  const strays: [NameEntry, string][] = [];
  let accessType = root.immediate(1) & 0x0f;
  let end = 0;
  for (const element of root.fields) {
    if (element.kind === 'access') ({ accessType } = element);
    if (element.kind !== 'bits') continue;
    end += element.bits;
    const unit = ACCESS_BYTES[accessType] ?? 1;
    const lastAccess = Math.floor((end - 1) / 8 / unit) * unit;
    if (element.name === undefined || lastAccess < length) continue;
    const field = scope.child(element.name);
    const message = `${field.name} reaches offset ${hex(lastAccess)} of ${region.path}, which has ${plural(length, 'byte')}`;
    if (program.declarationsOf(field).length === 1) strays.push([field, message]);
  }
  return strays;
}

function isAccess(term: Term): boolean {
  const { opcode, role } = term;
  if (opcode !== OPCODES.NamePath || role === 'name' || role === 'element') return false;
  return role !== 'simple' || isWritten(term);
}
