// One fault makes the kernel print several messages: the cause, a line for each aborted method, and remarks.
import type { Message } from './messages.js';

export interface LoggedFault {
  /** The line of its first message, counted from 1. */
  readonly line: number;
  /** How often the log has it. */
  readonly count: number;
  /** The words of its first message. */
  readonly text: string;
  readonly severity: 'error' | 'warning';
  readonly code?: string;
  /** The name that the kernel complains of, as it wrote it. */
  readonly name?: string;
  /** The aborted methods, innermost first. */
  readonly methods: readonly string[];
}

interface MessageGroup {
  readonly first: Message;
  last: Message;
  code: string | undefined;
  readonly methods: string[];
}

/** These say what the kernel was doing when the fault before them happened. */
const REMARK =
  /Duringnamelookup|CreateBufferFieldfailure|Whileresolvingoperands|Whilecreating|^AE_\w+,(?:[Ww]hile|[Dd]uring)?([Ee]valuating|\\)|whileloadingtable|tableloadfailed|tableloadfailures|^Skipping|^Ignoringerror|hasnohandler|TimeoutfromEC|^Methodexecutionfailed|Couldnotexecutearguments/;
/** Between a cause and its first aborted method, the kernel lists the method's variables. */
const MAX_GAP = 40;
/** ACPICA's own limit on nested calls is 255. */
const MAX_CHAIN = 256;

/** `mayCall` separates two chains of aborted methods that follow each other with no message between them. */
export function groupFaults(
  messages: readonly Message[],
  mayCall: (caller: string, callee: string) => boolean,
): LoggedFault[] {
  const groups: MessageGroup[] = [];
  for (const message of messages) {
    let group = groups.at(-1);
    if (!group || !continues(group, message, mayCall))
      groups.push((group = { first: message, last: message, code: undefined, methods: [] }));
    group.last = message;
    group.code ??= message.code;
    // Code outside any method is logged as a method whose path is the root.
    const { aborted } = message;
    if (aborted !== undefined && aborted !== '\\' && !group.methods.includes(aborted))
      group.methods.push(aborted);
  }

  const faults = new Map<string, LoggedFault>();
  for (const { first, code, methods } of groups) {
    const { line, text, severity, name, squeezed } = first;
    const key = [squeezed, ...methods].join(' ');
    const fault = faults.get(key) ?? {
      line,
      count: 0,
      text,
      severity,
      ...(code !== undefined && { code }),
      ...(name !== undefined && { name }),
      methods,
    };
    faults.set(key, { ...fault, count: fault.count + 1 });
  }
  return [...faults.values()];
}

function continues(
  { first, last, code, methods }: MessageGroup,
  message: Message,
  mayCall: (caller: string, callee: string) => boolean,
): boolean {
  if (first.severity === 'warning' || message.line - last.line > MAX_GAP) return false;
  if (code !== undefined && message.code !== undefined && code !== message.code) return false;
  if (REMARK.test(message.squeezed)) {
    // The operands fail before the method is aborted, so after a chain such a message starts a new fault.
    const comesFirst = /operands|hasnohandler/.test(message.squeezed);
    const isOfOther =
      message.aborted !== undefined && methods.length > 0 && !methods.includes(message.aborted);
    return !(comesFirst && methods.length > 0) && !isOfOther;
  }
  const { aborted } = message;
  if (aborted === undefined || methods.length >= MAX_CHAIN) return false;
  const callee = methods.at(-1);
  return callee === undefined || (!methods.includes(aborted) && mayCall(aborted, callee));
}
