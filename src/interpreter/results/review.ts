import { plural } from '../../core/text.js';
import { predefinedName } from '../../namespace/predefined-names.js';
import { shapeAt, type Sequence, type ValueShape } from '../../namespace/signature.js';
import type { AmlValue, HostValue } from '../values/host-values.js';
import { coerce, emptyTemplate, RESOURCE_TEMPLATES } from './coerce.js';
import { reviewContents, unswapRouting } from './contents.js';
import { describeTypes, valueType, type ResultElement, type Flaw, type Subject } from './subject.js';

/** Linux hands these packages on without looking inside. */
const UNREPAIRED = ['_LPI', '_RDI', '_PDO'];

export interface Review {
  /** The result as Linux hands it to a driver. */
  readonly repaired: HostValue;
  readonly flaws: readonly Flaw[];
}

/** Compares the result of a predefined name with the specification. `value` is not changed. */
export function reviewResult(subject: Subject, value: HostValue): Review {
  const { name } = subject;
  const signature = predefinedName(name);
  if (!signature?.result || (value === undefined && !signature.isResultRequired))
    return { repaired: value, flaws: [] };
  if (value === undefined) {
    const isTemplate = RESOURCE_TEMPLATES.includes(name);
    const text = `gives nothing, where ${describeTypes(...signature.result.types)} is required`;
    return {
      repaired: isTemplate ? emptyTemplate() : undefined,
      flaws: [{ kind: 'missing', text, remedy: isTemplate ? 'takes it as an empty template' : undefined }],
    };
  }
  const flaws: Flaw[] = [];
  const given = name === '_PRT' ? unswapRouting(value, flaws) : value;
  const shaped = new ShapeReview(subject, flaws).fit(given, signature.result, '') ?? given;
  if (UNREPAIRED.includes(name) && Array.isArray(value))
    return { repaired: value, flaws: flaws.map(({ kind, text }) => ({ kind, text })) };
  return { repaired: reviewContents(shaped, subject, flaws), flaws };
}

/** Walks a value beside its shape. A place is written as indexes, such as `[2][0]`, and is empty for the whole. */
class ShapeReview {
  /** Linux leaves everything after the first flaw that it cannot repair as it is. */
  private stopped = false;

  constructor(
    private readonly subject: Subject,
    private readonly flaws: Flaw[],
  ) {}

  fit(value: ResultElement, shape: ValueShape, place: string): ResultElement {
    const { types, elements } = shape;
    if (value !== null && types.includes(valueType(value)))
      return Array.isArray(value) && elements ? this.fitPackage(value, elements, place) : value;

    const text = `gives ${describe(value)}${at(place)}, where ${describeTypes(...types)} is required`;
    const kind = place ? 'shape' : 'type';
    const converted = coerce(value, types, this.subject);
    if (converted !== undefined) {
      this.note({ kind, text, remedy: value === null ? 'fills it in' : 'converts it' });
      return converted;
    }
    const canWrap = value !== null && valueType(value) !== 'Reference' && types.includes('Package');
    if (canWrap && !(place && elements)) return this.wrap(value, shape, { kind, text });
    this.note({ kind, text });
    return value;
  }

  /** Linux wraps a lone value even if the package is then still wrong, but that is one flaw and no remedy. */
  private wrap(value: AmlValue, { elements }: Pick<ValueShape, 'elements'>, flaw: Flaw): ResultElement[] {
    const inner = new ShapeReview(this.subject, []);
    const wrapped = elements ? inner.fitPackage([value], elements, '') : [value];
    this.note(inner.stopped ? flaw : { ...flaw, remedy: 'wraps it in a Package' });
    return wrapped;
  }

  private fitPackage(given: ResultElement[], sequence: Sequence, place: string): ResultElement[] {
    // The power resources of _PRW are a list too, but Linux keeps its gaps.
    const isList = !place && sequence.repeated.length === 1 && this.subject.name !== '_PRW';
    const elements = isList ? this.withoutGaps(given) : given;
    const [first] = elements;
    if (isList && sequence.fixed[0]?.elements && first !== undefined && !Array.isArray(first)) {
      const text = `gives ${describe(first)} at [0], where a Package is required`;
      return this.wrap(elements, { elements: sequence }, { kind: 'shape', text });
    }
    const required = requiredLength(elements, sequence, this.subject.name);
    if (elements.length < required) {
      const text = `gives a Package of ${plural(elements.length, 'element')}${at(place)}, where it needs ${required}`;
      this.note({ kind: 'shape', text });
    }
    return elements.map((element, index) => {
      const shape = this.stopped ? undefined : shapeAt(sequence, index);
      const fitted = shape ? this.fit(element, shape, `${place}[${index}]`) : element;
      if (shape?.counts !== 'all' || fitted !== 0n) return fitted;
      if (element === 0n)
        this.note({ kind: 'value', text: `gives a count of 0${at(place)}`, remedy: 'counts the elements' });
      return BigInt(elements.length);
    });
  }

  private withoutGaps(given: ResultElement[]): ResultElement[] {
    const elements = given.filter((element) => element !== null);
    const gaps = given.length - elements.length;
    if (gaps > 0)
      this.note({
        kind: 'shape',
        text: `gives a Package with ${plural(gaps, 'empty or unresolved element')}`,
        remedy: 'closes the gaps',
      });
    return elements;
  }

  private note(flaw: Flaw): void {
    this.flaws.push(flaw);
    this.stopped ||= flaw.remedy === undefined && !UNREPAIRED.includes(this.subject.name);
  }
}

function requiredLength(
  elements: readonly ResultElement[],
  { fixed, repeated, minimum }: Sequence,
  name: string,
): number {
  // Revision 1 of _BIX added its last element (ACPI 6.5, 10.2.2.2).
  if (name === '_BIX' && elements[0] !== 0n) return fixed.length;
  const index = fixed.findIndex((shape) => shape.counts);
  const count = elements[index];
  if (typeof count === 'bigint')
    return Math.max(minimum, Number(count) + (fixed[index]?.counts === 'following' ? index + 1 : 0));
  const unpaired = (elements.length - fixed.length) % repeated.length;
  return unpaired > 0 ? elements.length - unpaired + repeated.length : minimum;
}

function describe(value: ResultElement): string {
  return value === null ? 'an empty or unresolved element' : describeTypes(valueType(value));
}

function at(place: string): string {
  return place && ` at ${place}`;
}
