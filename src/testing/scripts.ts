import { MAX_UINT32 } from '../core/integer.js';
import { carriesRequests, spaceName } from '../core/spaces.js';
import { AmlError, Space, type Access, type Acpi } from '../index.js';
import { formatAccess } from '../tools/format-access.js';
import { ScriptState, type Behaviour, type Reading } from './behaviour.js';
import { toInteger } from './field-value.js';
import {
  locate,
  merge,
  overlap,
  requestedSpan,
  spanOf,
  type ScriptTarget,
  type BitRange,
  type ScriptedBits,
} from './target.js';

interface Script {
  readonly target: ScriptedBits;
  readonly state: ScriptState;
  /** The field's path if the script runs as a mock, because the field has no bits of its own at an address. */
  readonly mocked: string | undefined;
  /** A script on a page is active only while that page is selected. */
  readonly isActive: () => boolean;
  /** Reads the target, if it selects a page. */
  readonly readSelector: (() => bigint) | undefined;
}

/** Intercepts an instance's hardware accesses, and replaces the bits that scripts cover. */
export class HardwareScripts {
  private scripts: readonly Script[] = [];
  /** Whether an access that no script covers fails. */
  private strict = false;
  private stop: (() => void) | undefined = undefined;

  constructor(private readonly acpi: Acpi) {}

  add(given: ScriptTarget, behaviour: Reading | Behaviour): () => void {
    const added = this.build(given, behaviour, () => true);
    const mocks = added.flatMap(({ mocked, state }) =>
      mocked ? this.mock(mocked, Number(state.bitLength)) : [],
    );
    this.use([...this.scripts, ...added]);
    const remove = () => {
      for (const removeMock of mocks) removeMock();
      this.use(this.scripts.filter((other) => !added.includes(other)));
    };
    try {
      // A preset, the boot or an earlier call may have selected a page already.
      for (const { state, readSelector, isActive } of added)
        if (readSelector && isActive()) state.value = readSelector();
    } catch (error) {
      remove();
      throw error;
    }
    return remove;
  }

  setStrict(strict: boolean): void {
    this.use(this.scripts, strict);
  }

  /** Saves the scripts. Their mocks are left out, since the instance's snapshot saves all mocks. */
  save(): () => void {
    const { scripts, strict } = this;
    const savedStates = scripts.map(({ state }) => state.save());
    return () => {
      for (const restore of savedStates) restore();
      this.use(scripts, strict);
    };
  }

  private use(scripts: readonly Script[], strict = this.strict): void {
    this.scripts = scripts;
    this.strict = strict;
    if (scripts.length > 0 || strict) {
      this.stop ??= this.acpi.hardware.intercept((access) => this.serve(access));
    } else {
      this.stop?.();
      this.stop = undefined;
    }
  }

  /** Makes the target's script, followed by those on its pages. */
  private build(given: ScriptTarget, behaviour: Reading | Behaviour, isActive: () => boolean): Script[] {
    const { acpi } = this;
    const target = locate(acpi, given);
    const state = new ScriptState(behaviour, target.field ?? 'the register', target.end - target.first);
    const read = () =>
      typeof given === 'string' ? toInteger(acpi.evaluate(target.field ?? given)) : acpi.hardware.read(given);
    const paged = [...(state.pages ?? [])].flatMap(([number, page]) =>
      Object.entries(page).flatMap(([field, its]) =>
        this.build(field, its, () => isActive() && state.value === number),
      ),
    );
    return [
      { target, state, mocked: fieldToMock(target, state), isActive, readSelector: state.pages && read },
      ...paged,
    ];
  }

  /** Only a field's newest mock is asked, so each mock finds the script that is active. */
  private mock(path: string, bitLength: number): () => void {
    const activeState = () => {
      const script = this.scripts.findLast(({ mocked, isActive }) => mocked === path && isActive());
      if (script || !this.strict) return script?.state;
      throw new AmlError('AE_ACCESS', `no script allows access to ${path} on the selected page`, { path });
    };
    return this.acpi.mock(path, () => toField(activeState()?.read(true) ?? 0n, bitLength), {
      onWrite: (value) => activeState()?.write(BigInt.asUintN(bitLength, toInteger(value))),
    });
  }

  private serve(access: Access): bigint | undefined {
    const touched = this.scripts.filter(
      ({ target, mocked, isActive }) => !mocked && touches(access, target) && isActive(),
    );
    const wanted = touched.length > 0 ? requestedSpan(this.acpi, access) : spanOf(access);
    // An access to a neighbouring field in the same access unit includes this field's bits, but does not
    // target it.
    const isTargeted = ({ target }: Script) =>
      access.request !== undefined || target.field === undefined || overlap(target, wanted);
    if (this.strict && !touched.some(isTargeted))
      throw new AmlError('AE_ACCESS', `no script allows this access: ${formatAccess(access)}`);
    let { value } = access;
    for (const script of touched) {
      if (!access.write) value = serveRead(script, { ...access, value }, wanted, isTargeted(script));
      else if (isTargeted(script)) serveWrite(script, access, wanted);
      // A write to a neighbour changes a page selector too, unless it preserves the rest of the unit.
      else if (script.state.pages)
        script.state.value = merge(script.target, script.state.value, spanOf(access), value);
    }
    return value;
  }
}

/**
 * Gives the field's path if the script must run as a mock, or `undefined` if intercepting accesses will do.
 */
function fieldToMock(
  { field, space, banked }: ScriptedBits,
  { hasRead, hasOnWrite, pages }: ScriptState,
): string | undefined {
  if (space === undefined || banked) return field;
  if (!carriesRequests(space) || !(hasRead || hasOnWrite || pages)) return undefined;
  if (field !== undefined && (space === Space.GeneralPurposeIO || space === Space.PCC)) return field;
  throw new AmlError(
    'AE_TYPE',
    `${spaceName(space)} carries messages, so a script can only allow them; mock the field instead`,
    { path: field },
  );
}

/**
 * Whether an access involves the target. A bus request has no bits at its address, so it is matched by its
 * field or its command number.
 */
function touches(access: Access, target: ScriptedBits): boolean {
  if (!target.isSameDevice(access)) return false;
  if (!access.request) return overlap(target, spanOf(access));
  return target.field === undefined
    ? overlap(target, spanOf({ ...access, width: 8 }))
    : target.field === access.field;
}

// One read or write of a field may take several accesses. The script supplies its value at the first access
// of a read, and `onWrite` is called at the last access of a write.

function serveRead({ target, state }: Script, access: Access, wanted: BitRange, targeted: boolean): bigint {
  if (!state.hasRead) {
    state.value = merge(target, state.value, spanOf(access), access.value);
    return access.value;
  }
  const { first } = spanOf(access);
  const isFirst = first <= target.first || first <= wanted.first;
  return merge(spanOf(access), access.value, target, isFirst ? state.read(targeted) : state.value);
}

function serveWrite({ target, state }: Script, access: Access, wanted: BitRange): void {
  const span = spanOf(access);
  state.value = merge(target, state.value, span, access.value);
  if (span.end >= target.end || span.end >= wanted.end) state.write(state.value);
}

/** A large value becomes a buffer, because a field may be wider than an AML integer. */
function toField(value: bigint, bitLength: number): Uint8Array | bigint {
  if (value <= MAX_UINT32) return value;
  return Uint8Array.from({ length: Math.ceil(bitLength / 8) }, (_, i) =>
    Number((value >> BigInt(8 * i)) & 0xffn),
  );
}
