// One fault makes the kernel print several messages: the cause, a line for each aborted method, and remarks.
import type { Program } from '../../../analysis/program.js';
import type { Message } from './messages.js';
import { isScope, lastSegment, mayCall } from './suspects.js';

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
  /** The device or other scope in which code outside any method failed, if the log names it. */
  readonly scope?: string;
}

interface MessageGroup {
  readonly first: Message;
  readonly messages: Message[];
  code: string | undefined;
  readonly methods: string[];
}

/** The kernel's addresses differ from one repeat to the next. Its other numbers are in upper case, or short. */
const POINTER = /\b(?:0x(?=ffff))?[\da-f]{8,16}\b/g;
/** Between a cause and its first aborted method, the kernel lists the method's variables. */
const MAX_GAP = 40;
/** ACPICA's own limit on nested calls is 255. */
const MAX_CHAIN = 256;

export function groupFaults(messages: readonly Message[], program: Program): LoggedFault[] {
  const groups: MessageGroup[] = [];
  for (const [i, message] of messages.entries()) {
    const isNear = (other?: Message) =>
      other?.severity === 'error' && Math.abs(other.line - message.line) <= MAX_GAP;
    const next = messages[i + 1];
    if (
      message.role === 'echo' &&
      (isNear(groups.at(-1)?.messages.at(-1)) || (next?.role !== 'echo' && isNear(next)))
    )
      continue;
    let group = groups.at(-1);
    if (!group || !continues(group, message, program))
      groups.push((group = { first: message, messages: [], code: undefined, methods: [] }));
    group.messages.push(message);
    group.code ??= message.code;
    // Code outside any method is logged as a method whose path is the root.
    const { aborted } = message;
    if (aborted !== undefined && aborted !== '\\' && !group.methods.includes(aborted))
      group.methods.push(aborted);
  }

  const faults = new Map<string, LoggedFault>();
  /** A wrong result gets its warning only once, but errors each time that the kernel then rejects it. */
  const keysOfResults = new Map<string, string>();
  for (const group of groups) {
    const { text, role, rules, name } = group.first;
    let key = [text.replace(POINTER, '').replaceAll(' ', ''), ...group.methods].join();
    if (rules && name !== undefined) {
      const result = `${rules[0]} ${name}`;
      if (role === 'remark') key = keysOfResults.get(result) ?? key;
      keysOfResults.set(result, key);
    }
    const [earlier, fault] = [faults.get(key), toFault(group, program)];
    const isRepeat = earlier?.severity === fault.severity;
    const { severity, code } = earlier?.severity === 'error' ? earlier : fault;
    const count = (earlier?.count ?? 1) + Number(isRepeat);
    faults.set(key, { ...(earlier ?? fault), count, severity, ...(code !== undefined && { code }) });
  }
  return [...faults.values()];
}

function toFault({ first, messages, code, methods }: MessageGroup, program: Program): LoggedFault {
  const { line, text, name } = first;
  // Older kernels run the code in a device's body as if the device were a method.
  const scope = methods.find((path) => isScope(program, path));
  return {
    line,
    count: 1,
    text,
    severity: messages.some(({ severity }) => severity === 'error') ? 'error' : 'warning',
    ...(code !== undefined && { code }),
    ...(name !== undefined && { name }),
    methods: methods.filter((path) => path !== scope),
    ...(scope !== undefined && { scope }),
  };
}

function continues(
  { first, messages, code, methods }: MessageGroup,
  message: Message,
  program: Program,
): boolean {
  const { role, name, aborted } = message;
  if (message.line - (messages.at(-1) ?? first).line > MAX_GAP) return false;
  if (code !== undefined && message.code !== undefined && code !== message.code) return false;
  const callee = methods.at(-1);
  if (role === 'remark' && name !== undefined) {
    // It tells what the kernel was evaluating, so it belongs only to a fault of that object.
    const subject = callee ?? (first.rules && first.name);
    if (subject === undefined)
      return first.severity === 'error' && first.name === undefined && !message.rules;
    return lastSegment(subject) === lastSegment(name) && !messages.some(({ text }) => text === message.text);
  }
  if (first.severity === 'warning') return false;
  if (aborted === undefined) return role === 'remark' || (role === 'detail' && callee === undefined);
  if (methods.includes(aborted)) return role === 'remark';
  return methods.length < MAX_CHAIN && (callee === undefined || mayCall(program, aborted, callee));
}
