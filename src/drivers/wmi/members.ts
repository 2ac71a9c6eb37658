// Items are aligned as Microsoft's "Driver-Defined WMI Data Items" prescribes, which is as in a C structure.

/** A data member of a class, or a parameter of a method. */
export interface MofMember {
  readonly name: string;
  /** Such as `uint32`, `string` or the name of a class. For an array, it is the type of an element. */
  readonly type: string;
  /** An array has a fixed `length`, or names the member that holds its length, or does neither. */
  readonly array?: { readonly length?: number; readonly lengthFrom?: string };
  /** In bytes, from the start of the buffer or the embedded class. It is absent after an item whose size varies. */
  readonly offset?: number;
  /** In bytes, unless it varies. */
  readonly size?: number;
  readonly description?: string;
  /** The members of an embedded class. */
  readonly members?: MofMember[];
}

export interface MofLayout {
  readonly alignment?: number;
  readonly size?: number;
  readonly members?: MofMember[];
}

const BASIC_TYPES = new Map<string, MofLayout>([
  ['boolean', { alignment: 1, size: 1 }],
  ['string', { alignment: 2 }],
  ['datetime', { alignment: 2, size: 50 }],
  ...[1, 2, 4, 8].flatMap((size) =>
    ['uint', 'sint'].map((kind) => [`${kind}${size * 8}`, { alignment: size, size }] as const),
  ),
]);

/** Gives each member its place. `classes` has the types that can be embedded, by their names in lower case. */
export function layOut(
  declared: readonly MofMember[],
  classes: ReadonlyMap<string, MofLayout>,
): MofLayout & { readonly members: MofMember[] } {
  // NaN stands for what is not known, since it spreads to all that is computed from it.
  let [end, widest] = [0, 1];
  const members = declared.map((member) => {
    const type = member.type.toLowerCase();
    const { alignment = NaN, size: each = NaN, members } = BASIC_TYPES.get(type) ?? classes.get(type) ?? {};
    const offset = alignUp(end, alignment);
    const size = each * (member.array ? (member.array.length ?? NaN) : 1);
    [end, widest] = [offset + size, Math.max(widest, alignment)];
    return { ...member, offset: known(offset), size: known(size), members };
  });
  return { members, alignment: known(widest), size: known(alignUp(end, widest)) };
}

const alignUp = (offset: number, alignment: number) =>
  offset === 0 ? 0 : Math.ceil(offset / alignment) * alignment;
const known = (value: number) => (Number.isSafeInteger(value) ? value : undefined);
