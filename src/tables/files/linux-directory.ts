// On Linux, `acpidump` prints the files of /sys/firmware/acpi/tables in directory order, and then those of
// `dynamic/`. The kernel names each file by its signature, adds its number where a signature repeats, and
// sorts a directory by a hash of the names. The sequence of signatures therefore gives the numbers away.

/** One way in which Linux could have printed a sequence of signatures. */
export interface DirectoryLayout {
  /** How many tables come from the main directory. The others come from `dynamic/`. */
  readonly mainCount: number;
  /** Each table's number among those with its signature, from 1, in the order of their installation. */
  readonly instances: readonly number[];
}

interface File {
  readonly signature: string;
  readonly instance: number;
  readonly name: string;
}

/** Linux numbers no more tables of a signature than this, and no machine has as many in all. */
const MAX_FILES = 999;
/** No more tables than this are looked for in `dynamic/`, which bounds the work. */
const MAX_DYNAMIC = 64;
/** A longer sequence is not searched for a missing table, which also bounds the work. */
const MAX_SEARCHED = 64;

/** The last step of the hash has changed twice. The newest comes first. */
const FINISHERS: readonly ((hash: bigint) => bigint)[] = [
  (hash) => BigInt.asUintN(64, hash * 0x61c8_8646_80b5_83ebn) >> 32n,
  (hash) => hash * 0x61c8_8647n,
  (hash) => hash,
];

/**
 * Gives the layouts that fit, by the newest hash and the smallest main directory first. `mayBeDynamic` tells which signatures AML
 * can have loaded.
 */
export function fitDirectory(
  signatures: readonly string[],
  mayBeDynamic: (signature: string) => boolean,
): DirectoryLayout[] {
  if (signatures.length > MAX_FILES) return [];
  const fewest = Math.max(
    signatures.findLastIndex((signature) => !mayBeDynamic(signature)) + 1,
    signatures.length - MAX_DYNAMIC,
  );
  const fit = (lone?: File) =>
    FINISHERS.flatMap((finish) =>
      Array.from({ length: signatures.length - fewest + 1 }, (_, extra) => fewest + extra).flatMap(
        (mainCount) => {
          const main = nameFiles(signatures.slice(0, mainCount)).map((file) =>
            file.signature === lone?.signature ? lone : file,
          );
          const files = [main, nameFiles(signatures).slice(mainCount)].flatMap((part) =>
            sortFiles(part, finish),
          );
          if (files.some(({ signature }, index) => signature !== signatures[index])) return [];
          return { mainCount, instances: files.map(({ instance }) => instance) };
        },
      ),
    );
  const layouts = fit();
  if (layouts.length > 0 || signatures.length > MAX_SEARCHED) return layouts;

  // One of two tables with the same signature may be missing, and the other still has a number in its name.
  return nameFiles(signatures)
    .filter(({ name, signature }) => name === signature && signature !== 'DSDT' && !mayBeDynamic(signature))
    .flatMap((file) => [1, 2].flatMap((number) => fit({ ...file, name: `${file.name}${number}` })));
}

/** Counts each signature's occurrences from 1. */
function countInstances(signatures: readonly string[]): number[] {
  const counts = new Map<string, number>();
  return signatures.map((signature) => {
    const instance = (counts.get(signature) ?? 0) + 1;
    counts.set(signature, instance);
    return instance;
  });
}

function nameFiles(signatures: readonly string[]): File[] {
  const instances = countInstances(signatures);
  const repeated = new Set(signatures.filter((_, index) => instances[index] === 2));
  return signatures.map((signature, index) => {
    const instance = instances[index] ?? 1;
    return { signature, instance, name: repeated.has(signature) ? `${signature}${instance}` : signature };
  });
}

function sortFiles(files: readonly File[], finish: (hash: bigint) => bigint): File[] {
  return files
    .map((file) => ({ file, key: Number(BigInt.asUintN(31, finish(hashName(file.name)))) }))
    .sort((left, right) => left.key - right.key)
    .map(({ file }) => file);
}

function hashName(name: string): bigint {
  let hash = 0;
  // A name has at most seven characters, so the sum stays exact.
  for (let i = 0; i < name.length; i++) {
    const code = name.charCodeAt(i);
    hash = (hash + code * 16 + (code >> 4)) * 11;
  }
  return BigInt(hash);
}
