/** Every way in which the interpreters that firmware is written for differ. */
export interface Dialect {
  /** Whether unset variables read as 0, and methods without `Return` give their last value. */
  readonly slack: boolean;
  /** Whether stores, `++` and `DerefOf` go through references to the end of the chain. */
  readonly followsReferences: boolean;
  /** Whether the last unit of a field may reach past the end of its region. */
  readonly allowsOverhang: boolean;
  readonly fatalAborts: boolean;
}

export const ACPICA: Dialect = Object.freeze({
  slack: true,
  followsReferences: false,
  allowsOverhang: true,
  fatalAborts: true,
});
