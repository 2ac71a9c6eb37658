import type { FrameVariable } from '../../core/error.js';
import { FIRST_ARG } from '../code/operand.js';
import type { Frame } from '../frame.js';
import { preview } from './preview.js';

// Firmware can fail in a loop, deep in a recursion and with huge values, so an error copies only so much.
const MAX_FRAMES = 16;
const MAX_ELEMENTS = 1024;

const NAMES = [
  ...Array.from({ length: FIRST_ARG }, (_, index) => `Local${index}`),
  ...Array.from({ length: 7 }, (_, index) => `Arg${index}`),
];
const ARGUMENTS_FIRST = NAMES.map((_, index) => (index + FIRST_ARG) % NAMES.length);

/** Copies the arguments and the set locals of a frame and of its callers. */
export function copyVariables(innermost: Frame | undefined, alreadyCopied: number): FrameVariable[][] {
  const frames: FrameVariable[][] = [];
  let room = MAX_ELEMENTS;
  for (let frame = innermost; frame && alreadyCopied + frames.length < MAX_FRAMES; frame = frame.caller) {
    const variables: FrameVariable[] = [];
    for (const register of ARGUMENTS_FIRST) {
      const held = frame.registers[register];
      if (held === undefined) continue;
      // One large value must leave room for the others.
      const share = Math.max(room >> 1, 1);
      const budget = { room: share, isCut: false };
      const value = preview(frame.interpreter.namespace, held, budget);
      room -= share - budget.room;
      variables.push({ name: NAMES[register] ?? '', value, ...(budget.isCut && { truncated: true }) });
    }
    frames.push(variables);
  }
  return frames;
}
