import { parseValue } from '../../text/expression.js';
import type { AmlArgument } from '../../../index.js';
import { readExpression, type TypedExpression } from './eval.js';
import type { CommandSpec } from './spec.js';

export interface SolveFlags {
  readonly exists?: string;
  readonly present?: string;
  readonly reach?: string;
  readonly expression?: TypedExpression;
  readonly gives?: AmlArgument;
  readonly cover?: string;
}

export const solveCommand: CommandSpec<SolveFlags> = {
  name: 'solve',
  summary: 'find the settings and arguments that make firmware do a thing',
  examples: [
    'acpidump.txt --exists _S3',
    'acpidump.txt --present _SB.PCI0.I2C1.TPD0',
    'acpidump.txt --reach DSDT+0x1234 --json',
    '--sample -e _SB.LID0._LID --gives 0',
    '--sample --cover _SB.PCI0.GFX0._DSM',
  ],
  failure: 'the goal is impossible or the search gave up',
  options: {
    exists: { value: 'path', completion: 'paths', summary: 'make this name exist' },
    present: { value: 'device', completion: 'scopes', summary: 'make this device present' },
    reach: {
      value: 'location',
      completion: 'methods',
      summary: 'make an operating system reach a method, FILE:LINE, TABLE+OFFSET or TABLE:LINE',
    },
    expression: {
      short: 'e',
      value: 'expression',
      completion: 'paths',
      summary: 'make PATH or PATH(ARG, ...) give the value of --gives',
      parse: readExpression,
    },
    gives: { value: 'value', summary: 'the value that -e is to give', parse: parseValue },
    cover: {
      value: 'method',
      completion: 'methods',
      summary: 'list cases that take each branch of a method',
    },
  },
  repl: {
    details: 'It works on a fresh boot of the same files and changes, so this machine stays as it is.',
    examples: ['solve --exists \\_S5', 'solve -e \\_SB.LID0._LID --gives 0', 'solve --cover \\_SB.BAT0._BST'],
    worksWhileStopped: true,
  },
  load: () => import('../actions/solve.js'),
};
