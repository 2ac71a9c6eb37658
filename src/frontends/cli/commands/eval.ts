import { parseHostPath } from '../../../core/name.js';
import { parseExpression, type Expression } from '../../text/expression.js';
import type { CommandSpec } from './spec.js';

export interface TypedExpression extends Expression {
  readonly text: string;
}

export interface EvalFlags {
  readonly expression: readonly TypedExpression[];
}

export function readExpression(text: string): TypedExpression {
  const { path, args } = parseExpression(text);
  parseHostPath(path);
  return { text, path, args };
}

export const evalCommand: CommandSpec<EvalFlags> = {
  name: 'eval',
  summary: 'evaluate names and call methods',
  examples: [
    `--sample -e '\\_SB.PCI0._CRS'`,
    `--sample -e '_TZ.C2DK(25)' -e _TZ.TZ0._TMP --json`,
    `--sample --preset _SB.EC0.TEMP=330 --trace -e _TZ.TZ0._TMP`,
    `--sample --mock _SB.EC0.LIDC=1 --query 0x12 -e _SB.LID0._LID`,
    `acpidump.txt --replace _SB.LID0._LID=lid.asl -e _SB.LID0._LID`,
  ],
  options: {
    expression: {
      short: 'e',
      value: 'expression',
      required: true,
      summary: 'PATH or PATH(ARG, ...); may repeat',
      parse: (text, earlier = []) => [...earlier, readExpression(text)],
    },
  },
  load: () => import('../actions/eval.js'),
};
