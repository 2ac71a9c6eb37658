import { hex } from '../../../core/text.js';
import { Instruction } from './table.js';

/** What sets ERST and EINJ apart. */
export interface Protocol {
  readonly signature: 'ERST' | 'EINJ';
  readonly lastInstruction: number;
  readonly names: Readonly<Record<number, string>>;
  readonly required: readonly number[];
}

/** The ERST's serialization actions (ACPI 6.5, 18.5.1.1). */
export const Erst = {
  BeginWrite: 0x0,
  BeginRead: 0x1,
  BeginClear: 0x2,
  End: 0x3,
  SetRecordOffset: 0x4,
  Execute: 0x5,
  CheckBusy: 0x6,
  GetStatus: 0x7,
  GetRecordId: 0x8,
  SetRecordId: 0x9,
  GetRecordCount: 0xa,
  BeginDummyWrite: 0xb,
  Unused: 0xc,
  GetLogRangeAddress: 0xd,
  GetLogRangeLength: 0xe,
  GetLogRangeAttributes: 0xf,
  GetTimings: 0x10,
} as const;

/** The EINJ's injection actions (ACPI 6.5, 18.6.1). */
export const Einj = {
  Begin: 0x0,
  GetTriggerTable: 0x1,
  SetErrorType: 0x2,
  GetErrorTypes: 0x3,
  End: 0x4,
  Execute: 0x5,
  CheckBusy: 0x6,
  GetStatus: 0x7,
  SetErrorTypeWithAddress: 0x8,
  GetTimings: 0x9,
  GetV2ErrorTypes: 0x11,
  TriggerError: 0xff,
} as const;

export const ERST: Protocol = {
  signature: 'ERST',
  lastInstruction: Instruction.MoveData,
  names: namesOf(Erst),
  required: [
    Erst.SetRecordOffset,
    Erst.Execute,
    Erst.CheckBusy,
    Erst.GetStatus,
    Erst.GetRecordId,
    Erst.SetRecordId,
    Erst.GetRecordCount,
    Erst.GetLogRangeAddress,
    Erst.GetLogRangeLength,
    Erst.GetLogRangeAttributes,
  ],
};

export const EINJ: Protocol = {
  signature: 'EINJ',
  lastInstruction: Instruction.Noop,
  names: namesOf(Einj),
  required: [
    Einj.GetTriggerTable,
    Einj.SetErrorType,
    Einj.GetErrorTypes,
    Einj.Execute,
    Einj.CheckBusy,
    Einj.GetStatus,
  ],
};

export function actionName(protocol: Protocol, action: number): string {
  return protocol.names[action] ?? 'unknown';
}

/** Names an action for messages, as in `action 0x8 (get record ID)`. */
export function actionLabel(protocol: Protocol, action: number): string {
  return `action ${hex(action)} (${actionName(protocol, action)})`;
}

function namesOf(actions: Record<string, number>): Record<number, string> {
  const inWords = (key: string) =>
    key
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase()
      .replace(/\bid\b/, 'ID');
  return Object.fromEntries(Object.entries(actions).map(([key, action]) => [action, inWords(key)]));
}
