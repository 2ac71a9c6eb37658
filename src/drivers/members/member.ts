import type { AmlValue } from '../../interpreter/values/host-values.js';

/** An element of a package, or a bit field of a buffer, under the name that the specification gives it. */
export interface Member {
  readonly name: string;
  readonly value: AmlValue | null;
  /** The value in words, such as `'11100 mV'` or `'discharging, critical'`. */
  readonly meaning?: string;
  /** The parts of a state of `_PSS` or `_CST`, or of a buffer of `_PLD`. */
  readonly members?: Member[];
}

/** Puts an integer into words. */
export type IntegerMeaning = (value: bigint) => string | undefined;

export const unit =
  (symbol: string): IntegerMeaning =>
  (value) =>
    `${value} ${symbol}`;

export const choice =
  (...words: string[]): IntegerMeaning =>
  (value) =>
    words[Number(value)] ?? 'reserved';

export const yesOrNo: IntegerMeaning = (value) => (value === 0n ? 'no' : 'yes');
