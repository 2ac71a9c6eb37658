import { styleText } from 'node:util';
import { STYLES, type Colors } from '../../text/output.js';

export function createColors(enabled: boolean): Colors {
  const entries = STYLES.map((style) => [
    style,
    (text: string) => (enabled ? styleText(style, text, { validateStream: false }) : text),
  ]);
  return Object.fromEntries(entries) as Colors;
}
