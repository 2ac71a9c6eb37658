// Run with "node fan.node-test.js" in this folder. It needs iasl, and its second test fails on purpose.
import { after, test } from 'node:test';
import { Coverage, expectAml, loadMachine } from 'acpi-aml/testing';

const coverage = new Coverage();
const board = loadMachine('dsdt.asl', { coverage, cleanBoot: true });

after(() => {
  console.log(coverage.toString());
  coverage.write('coverage');
});

test('the fan is slow at level 1', () => {
  board.write('_SB.FAN0.LEVL', 1);
  expectAml(board.evaluate('_SB.FAN0._FST')).toEqualAml([0, 1, 1800]);
});

test('the fan is at full speed at level 3', () => {
  board.write('_SB.FAN0.LEVL', 3);
  expectAml(board.evaluate('_SB.FAN0._FST')).toEqualAml([0, 3, 4500]);
});
