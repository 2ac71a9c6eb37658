import { expect, test } from 'vitest';
import { formatName, parseHostPath } from '../../src/core/name.js';
import { FIRST_TEMPORARY } from '../../src/interpreter/code/operand.js';
import { RecentNames } from '../../src/interpreter/lowering/recent-names.js';
import { OPCODES } from '../../src/parser/opcodes.js';

test('the uses of a name share its path, and names that only end alike do not', () => {
  const names = new RecentNames();
  for (const text of ['TEMP', '\\TEMP', '^TEMP', '^^TEMP', 'EC0.TEMP', 'EC1.TEMP', 'TEMP']) {
    const path = names.path(parseHostPath(text));
    expect(formatName(path)).toBe(text);
    expect(names.path(parseHostPath(text))).toBe(path);
  }
});

test('a value is shared only if its opcode, register and name are the same', () => {
  const names = new RecentNames();
  for (const [opcode, register, text] of [
    [OPCODES.NamePath, FIRST_TEMPORARY, 'TEMP'],
    [OPCODES.Call, FIRST_TEMPORARY, 'TEMP'],
    [OPCODES.Call, FIRST_TEMPORARY + 1, 'TEMP'],
    [OPCODES.Call, FIRST_TEMPORARY + 1, '\\TEMP'],
  ] as const) {
    const value = names.value(opcode, register, parseHostPath(text));
    expect(value).toMatchObject({ opcode, register, name: parseHostPath(text) });
    expect(names.value(opcode, register, parseHostPath(text))).toBe(value);
  }
});
