/** Every way in which the two interpreters that firmware is written for differ (docs/reference/conformance.md). */
export interface Dialect {
  /** Unless `strict`: an unset variable reads as 0, and a method without `Return` gives its last value. */
  readonly slack: boolean;
  /** Unless `strict`: the last unit of a field may reach past the end of its region. */
  readonly allowsOverhang: boolean;
  /** The absence of a value can be stored to a variable, passed and returned without an error. */
  readonly passesNothing: boolean;
  /** An operand of another type is converted where an Integer is needed, and for a comparison. */
  readonly convertsOperands: boolean;
  /** A store to an Integer, String or Buffer copies raw bytes into it, and keeps its size. */
  readonly storesBytes: boolean;
  /** Stores, `++`, `--` and `DerefOf` go through references, to the end of the chain. */
  readonly followsReferences: boolean;
  /** A variable lives on after its method, for the references to it. */
  readonly keepsVariables: boolean;
  /** `Return` gives a copy. */
  readonly copiesResults: boolean;
  /** To AML, a name in a package is its path as a String. */
  readonly namesArePaths: boolean;
  /** An expression may stand as an element of a package. */
  readonly computesElements: boolean;
  /** `ToInteger` reads as C's `strtoull` does, and `Concatenate` appends an Integer as C's `%x`. */
  readonly usesCNumbers: boolean;
  /** A serial bus takes any data, not only a Buffer, and `AttribBytes` sets the size of its buffer. */
  readonly looseSerialBuffers: boolean;
  /** A loaded table can be loaded again. One that fails or is refused stops, and `Load` gives false. */
  readonly forgivesLoads: boolean;
  /** A field whose declaration fails outside a method still gets its name, and fails when it is used. */
  readonly keepsFailedFields: boolean;
  /** A `PCI_Config` region in a device without `_ADR` belongs to the nearest device above that has one. */
  readonly inheritsPciAddress: boolean;
  /** These are errors: a `Stall` over 255 microseconds, a stray `Release`, and mutexes out of sync level order. */
  readonly checksSynchronisation: boolean;
  readonly fatalAborts: boolean;
}

export const DIALECTS = Object.freeze({
  /** ACPICA 20260408, as Linux runs it. */
  acpica: Object.freeze<Dialect>({
    slack: true,
    allowsOverhang: true,
    passesNothing: false,
    convertsOperands: true,
    storesBytes: false,
    followsReferences: false,
    keepsVariables: false,
    copiesResults: false,
    namesArePaths: false,
    computesElements: false,
    usesCNumbers: false,
    looseSerialBuffers: false,
    forgivesLoads: false,
    keepsFailedFields: true,
    inheritsPciAddress: true,
    checksSynchronisation: true,
    fatalAborts: true,
  }),
  /** uACPI 4.0, which models Windows. */
  windows: Object.freeze<Dialect>({
    slack: false,
    allowsOverhang: false,
    passesNothing: true,
    convertsOperands: false,
    storesBytes: true,
    followsReferences: true,
    keepsVariables: true,
    copiesResults: true,
    namesArePaths: true,
    computesElements: true,
    usesCNumbers: true,
    looseSerialBuffers: true,
    forgivesLoads: true,
    keepsFailedFields: false,
    inheritsPciAddress: false,
    checksSynchronisation: false,
    fatalAborts: false,
  }),
});

export type DialectName = keyof typeof DIALECTS;
