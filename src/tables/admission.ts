import { describeGiven, isBytes } from '../core/arguments.js';
import { compareBytes } from '../core/bytes.js';
import { AmlError, callHost, type Report } from '../core/error.js';
import { limitError, type Limits } from '../core/limits.js';
import { printable, quote } from '../core/text.js';
import { MAX_TABLES, tooManyTables } from './checks.js';
import { describePlace, fromBuffer, fromMemory, type Candidate, type Content } from './content.js';
import type { Mapper } from './mapper.js';
import { loadsAtBoot } from './signatures.js';
import { cost, type Slots } from './slots.js';
import type { Slot, Status, TableInfo } from './table.js';
import type { Views } from './views.js';

/**
 * Asked before each table is installed, also at run time. A buffer or a physical address replaces the table,
 * `undefined` keeps it, and `null` refuses it. `bytes` is a copy, which may be patched and returned.
 */
export type TableOverride = (table: TableInfo, bytes: Uint8Array) => Uint8Array | bigint | null | undefined;

/** Who offers a table: the host for boot to load, the host only to have it there, or running AML. */
export type Purpose = 'boot' | 'keep' | 'run-time';

/** Decides what gets a slot: it asks the host's override, and keeps out duplicates, a second DSDT and floods. */
export class Admission {
  constructor(
    private readonly slots: Slots,
    private readonly views: Views,
    private readonly mapper: Mapper,
    private readonly limits: Limits,
    private readonly report: Report,
    private readonly hostOverride: TableOverride | undefined,
  ) {}

  /** Gives the table's slot, which for a duplicate is the one it has. Gives `undefined` if the host refuses it. */
  admit(offered: Candidate, purpose: Purpose): { slot: Slot; isNew: boolean } | undefined {
    const candidate = this.askOverride(offered, purpose);
    if (!candidate) {
      if (purpose !== 'run-time') this.report(refusal(offered.content), 'table skipped');
      return undefined;
    }
    const status = firstStatus(candidate.content, purpose, candidate !== offered);
    const twin = this.twinOf(candidate);
    if (purpose !== 'run-time') this.checkOneDsdt(candidate.content, twin);
    if (twin) {
      if (status.autoload) twin.update({ autoload: true });
      if (purpose !== 'run-time') this.report(duplicate(candidate.content, twin), 'installed once');
      return { slot: twin, isNew: false };
    }
    if (this.slots.size >= MAX_TABLES) throw tooManyTables('the installed tables');
    this.checkRoom(cost(status));
    return { slot: this.slots.add(status), isNew: true };
  }

  /** The table keeps its slot and label, so the replacement must have the same signature. */
  replace(slot: Slot, replacement: unknown): void {
    const candidate = this.readReplacement(replacement, `the override of ${slot.label}`);
    const { content } = candidate;
    if (content.header.signature !== slot.signature) {
      const reason = `${slot.label} cannot be overridden by a table with the signature ${quote(content.header.signature)}`;
      throw new AmlError('AE_BAD_SIGNATURE', reason);
    }
    const twin = this.twinOf(candidate);
    if (twin && twin !== slot) {
      throw new AmlError(
        'AE_ALREADY_EXISTS',
        `the override of ${slot.label} is already installed, as ${twin.label}`,
      );
    }
    const status = { ...slot.status, content, checksumValid: content.checksumValid, overridden: true };
    this.checkRoom(cost(status) - cost(slot.status));
    this.slots.replace(slot, status);
  }

  private askOverride(offered: Candidate, purpose: Purpose): Candidate | undefined {
    const { hostOverride } = this;
    if (!hostOverride) return offered;
    const table = this.slots.preview(firstStatus(offered.content, purpose, false)).info();
    const who = `the override of ${table.label}`;
    const answer = callHost(who, () => hostOverride(table, offered.bytes.slice()));
    if (answer === undefined) return offered;
    return answer === null ? undefined : this.readReplacement(answer, who);
  }

  private readReplacement(replacement: unknown, who: string): Candidate {
    if (typeof replacement === 'bigint') return fromMemory(this.mapper, this.limits, replacement);
    if (isBytes(replacement)) return fromBuffer(replacement, undefined, who);
    const reason = `${who} must be a Uint8Array or a bigint address, not ${describeGiven(replacement)}`;
    throw new AmlError('AE_BAD_PARAMETER', reason);
  }

  /** The installed table with the same whole content. */
  private twinOf({ content, bytes }: Candidate): Slot | undefined {
    const same = (other: Uint8Array) => compareBytes(other, bytes) === 0;
    return this.slots.withHash(content.hash).find((slot) => this.views.peek(slot, same));
  }

  private checkOneDsdt(content: Content, twin: Slot | undefined): void {
    const first = content.header.signature === 'DSDT' ? this.slots.dsdt : undefined;
    if (!first || first === twin) return;
    throw new AmlError(
      'AE_ALREADY_EXISTS',
      `there are two different DSDTs, one ${describePlace(first.content)} and one ${describePlace(content)}; ` +
        'a machine has only one, so leave the other out',
    );
  }

  private checkRoom(bytes: number): void {
    if (this.slots.bytesUsed + bytes <= this.limits.totalMemory) return;
    throw limitError(this.limits, 'totalMemory', 'the tables loaded at run time take too much memory');
  }
}

function firstStatus(content: Content, purpose: Purpose, overridden: boolean): Status {
  return {
    content,
    autoload: purpose === 'boot' && loadsAtBoot(content.header.signature),
    overridden,
    atRunTime: purpose === 'run-time',
    checksumValid: content.checksumValid,
    useCount: 0,
    hostUseCount: 0,
    loadedHeader: undefined,
  };
}

function describe(content: Content): string {
  return `${printable(content.header.signature)} ${describePlace(content)}`;
}

export function refusal(content: Content): AmlError {
  return new AmlError('AE_ACCESS', `the override refused the ${describe(content)}`);
}

function duplicate(content: Content, twin: Slot): AmlError {
  const reason = `the ${describe(content)} is the same as ${twin.label} ${describePlace(twin.content)}`;
  return new AmlError('AE_ALREADY_EXISTS', reason);
}
