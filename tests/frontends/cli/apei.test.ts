import { describe, expect, it } from 'vitest';
import { bert, gas, genericSource, hest, struct } from '../../drivers/apei/records-support.js';
import { buildTable, join } from '../../support/tables.js';
import { records, run } from './support.js';

const [READ, READ_VALUE, WRITE, WRITE_VALUE] = [0, 1, 2, 3];

/** Each action has a register of its own. */
function actionTable(signature, instructions) {
  const entries = Object.entries(instructions).map(([action, instruction]) =>
    struct(
      32,
      [0, [Number(action), instruction]],
      [4, gas((signature === 'ERST' ? 0x1000 : 0x2000) + 8 * Number(action))],
      [16, 8, 1],
      [24, 8, 2n ** 64n - 1n],
    ),
  );
  return buildTable(signature, join(struct(12, [0, 4, 12], [8, 4, entries.length]), ...entries));
}

const COMMON = { 0: WRITE_VALUE, 5: WRITE_VALUE, 6: READ_VALUE, 7: READ };
const STORE = { ...COMMON, 1: WRITE_VALUE, 2: WRITE_VALUE, 4: WRITE, 8: READ, 9: WRITE, 10: READ };
const ERST = actionTable('ERST', { ...STORE, 13: READ, 14: READ, 15: READ });
const EINJ = actionTable('EINJ', { ...COMMON, 1: READ, 2: WRITE, 3: READ });
const apei = (tables, ...args) => run(['apei', '-', ...args], { input: join(...tables) });

describe('acpi-aml apei', () => {
  it('describes data tables that come alone', () => {
    const { status, stdout, stderr } = apei([ERST, bert(0x8000, 64), hest([genericSource(1)])]);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('ERST: 13 instructions in 13 actions, complete');
    expect(stdout).toContain('EINJ: absent');
    expect(stdout).toContain('BERT: 64 bytes at 0x8000');
    expect(stdout).toMatch(/0x0001 +generic +yes +SCI +1024-byte block through SystemMemory 0x5000/);
    expect(stdout).toContain('No faults');
  });

  it('says so when a machine has none', () => {
    expect(run(['apei', '--sample'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('No error interfaces'),
    });
  });

  it('names faults in text and in JSON', () => {
    const tables = [bert(0, 64), hest([genericSource(1)], 2)];
    expect(apei(tables).stdout).toMatch(
      /BERT: unusable[^]*2 faults\n {2}BERT: the boot error region has address 0/,
    );
    expect(records(apei(tables, '--json').stdout)).toMatchObject([
      {
        erst: null,
        hest: { sources: [{ statusAddress: { address: '0x5000' } }] },
        faults: [{ where: 'BERT' }, { where: 'HEST' }],
      },
    ]);
  });

  it('exercises the store and the injector', () => {
    const { status, stdout } = apei([ERST, EINJ], '--exercise', '--json');
    expect(records(stdout)[0].exercise).toEqual({
      store: {
        steps: [
          'wrote record 0x1 of 280 bytes',
          'listed 0x1',
          'read record 0x1 back, with the same memory error',
          'cleared it, which leaves 0 records',
        ],
      },
      injector: {
        steps: ['listed 12 error types', 'injected a memory-correctable error, and ran its trigger table'],
      },
    });
    expect(status).toBe(0);
  });

  it('names what an incomplete ERST lacks, and still tries the injector', () => {
    const { status, stdout } = apei([actionTable('ERST', STORE), EINJ], '--exercise');
    expect(stdout).toMatch(/Simulated store: failed\n.*get log range address[^]*Simulated injector: passed/);
    expect(status).toBe(1);
  });
});
