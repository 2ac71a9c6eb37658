import { describe, expect, it } from 'vitest';
import { NameEntry } from '../../src/analysis/names.js';
import { Program } from '../../src/analysis/program.js';
import { parseHostPath, toSegment } from '../../src/core/name.js';
import { HEADER_SIZE } from '../../src/tables/layouts/header.js';

const ABCD = [0x41, 0x42, 0x43, 0x44];

/** Makes a program of `Name (ABCD, 7)` and `ABCD++`. */
function read() {
  const bytes = Uint8Array.from([...new Uint8Array(HEADER_SIZE), 0x08, ...ABCD, 0x0a, 7, 0x75, ...ABCD]);
  const program = new Program({ get: () => undefined });
  program.add({ label: 'DSDT', bytes });
  return { bytes, program };
}

describe('a program', () => {
  it('decodes a declaration as it was when its table was added', () => {
    const { bytes, program } = read();
    bytes.fill(0x02);
    const [declaration] = program.declarationsOf(program.root.at(parseHostPath('ABCD')));
    expect(declaration.root.operand(1).immediate(0)).toBe(7);
  });

  it('tells executable statements from literal declarations', () => {
    const { program } = read();
    expect(program.statementsOf(undefined).map(({ opcode }) => opcode.name)).toEqual(['Name', 'Increment']);
    expect(program.executable.map(({ opcode }) => opcode.name)).toEqual(['Increment']);
  });
});

describe('the entry of a name', () => {
  it('gives its path and its object at any depth', () => {
    let entry = new NameEntry({ get: () => undefined });
    for (let i = 0; i < 50_000; i++) entry = entry.child(toSegment('A'));
    expect([entry.path.length, entry.live]).toEqual([100_000, undefined]);
  });
});
