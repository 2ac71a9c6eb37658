import { describeGiven, isBytes } from '../core/arguments.js';
import { compareBytes } from '../core/bytes.js';
import { AmlError, callHost, type FaultReporter } from '../core/error.js';
import { limitError, type Limits } from '../core/limits.js';
import { loadsAtBoot } from '../core/signatures.js';
import { runSteps } from '../core/steps.js';
import { printable, quote } from '../core/text.js';
import { MAX_TABLES, tooManyTables } from './checks.js';
import { describePlace, fromBuffer, fromMemory, type Candidate, type Content } from './content.js';
import type { Mapper } from './mapper.js';
import { cost, type Slots } from './slots.js';
import type { BootPlacement, TableSlot, Status, TableInfo } from './table.js';
import type { Views } from './views.js';

/**
 * Asked before each table is installed, also at run time. A buffer or a physical address replaces the table,
 * `undefined` keeps it, and `null` refuses it. `bytes` is a copy, which may be patched and returned.
 */
export type TableOverride = (table: TableInfo, bytes: Uint8Array) => Uint8Array | bigint | null | undefined;

/**
 * Why a table is installed. `boot`: the host gives it, for boot to load. `keep`: the host gives it, but boot
 * does not load it. `run-time`: running AML loads it.
 */
export type Purpose = 'boot' | 'keep' | 'run-time';

/**
 * Decides which tables are installed. It applies the host's override, and rejects duplicates, a second DSDT
 * and tables beyond the limits.
 */
export class Admission {
  constructor(
    private readonly slots: Slots,
    private readonly views: Views,
    private readonly mapper: Mapper,
    private readonly limits: Limits,
    private readonly report: FaultReporter,
    private readonly hostOverride: TableOverride | undefined,
  ) {}

  /**
   * Gives the table's slot, or the existing slot for a duplicate. Gives `undefined` if the host refuses it.
   */
  admit(
    offered: Candidate,
    purpose: Purpose,
    placement: BootPlacement,
  ): { slot: TableSlot; isNew: boolean } | undefined {
    const candidate = this.askOverride(offered, purpose, placement);
    if (!candidate) {
      if (purpose !== 'run-time') this.report(refusal(offered.content), 'table skipped');
      return undefined;
    }
    const status = initialStatus(candidate.content, purpose, placement, candidate !== offered);
    const identical = this.findIdentical(candidate);
    if (purpose !== 'run-time') this.checkOneDsdt(candidate.content, identical);
    if (identical) {
      if (status.autoload) identical.update({ autoload: true, repeats: (identical.status.repeats ?? 0) + 1 });
      if (purpose !== 'run-time') this.report(duplicate(candidate.content, identical), 'installed once');
      return { slot: identical, isNew: false };
    }
    if (this.slots.size >= MAX_TABLES) throw tooManyTables('the installed tables');
    this.checkRoom(cost(status));
    return { slot: this.slots.add(status), isNew: true };
  }

  /** The table keeps its slot and label, so the replacement must have the same signature. */
  replace(slot: TableSlot, replacement: unknown, source = `the override of ${slot.label}`): void {
    const candidate = this.readReplacement(replacement, source);
    const { content } = candidate;
    if (content.header.signature !== slot.signature) {
      const reason = `${slot.label} cannot be overridden by a table with the signature ${quote(content.header.signature)}`;
      throw new AmlError('AE_BAD_SIGNATURE', reason);
    }
    const identical = this.findIdentical(candidate);
    if (identical && identical !== slot) {
      throw new AmlError(
        'AE_ALREADY_EXISTS',
        `the override of ${slot.label} is already installed, as ${identical.label}`,
      );
    }
    const status = { ...slot.status, content, checksumValid: content.checksumValid, overridden: true };
    this.checkRoom(cost(status) - cost(slot.status));
    this.slots.replace(slot, status);
  }

  private askOverride(offered: Candidate, purpose: Purpose, placement: BootPlacement): Candidate | undefined {
    const { hostOverride } = this;
    if (!hostOverride) return offered;
    const table = this.slots.preview(initialStatus(offered.content, purpose, placement, false)).info();
    const who = `the override of ${table.label}`;
    const answer = callHost(who, () => hostOverride(table, offered.bytes.slice()));
    if (answer === undefined) return offered;
    return answer === null ? undefined : this.readReplacement(answer, who);
  }

  private readReplacement(replacement: unknown, who: string): Candidate {
    if (typeof replacement === 'bigint') return runSteps(fromMemory(this.mapper, this.limits, replacement));
    if (isBytes(replacement)) return fromBuffer(replacement, undefined, who);
    const reason = `${who} must be a Uint8Array or a bigint address, not ${describeGiven(replacement)}`;
    throw new AmlError('AE_BAD_PARAMETER', reason);
  }

  /** Finds an installed table that has exactly the same bytes. */
  private findIdentical({ content, bytes }: Candidate): TableSlot | undefined {
    const same = (other: Uint8Array) => compareBytes(other, bytes) === 0;
    return this.slots.withHash(content.hash).find((slot) => this.views.peek(slot, same));
  }

  private checkOneDsdt(content: Content, identical: TableSlot | undefined): void {
    const first = content.header.signature === 'DSDT' ? this.slots.dsdt : undefined;
    if (!first || first === identical) return;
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

function initialStatus(
  content: Content,
  purpose: Purpose,
  placement: BootPlacement,
  overridden: boolean,
): Status {
  return {
    content,
    placement,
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

function duplicate(content: Content, identical: TableSlot): AmlError {
  const reason = `the ${describe(content)} is the same as ${identical.label} ${describePlace(identical.content)}`;
  return new AmlError('AE_ALREADY_EXISTS', reason);
}
