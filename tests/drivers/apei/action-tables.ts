import { intToBytes } from '../../../src/core/bytes.js';
import { toInt } from '../../../src/core/integer.js';
import { hex } from '../../../src/core/text.js';
import { Acpi, Space } from '../../../src/index.js';
import { buildTable, join } from '../../support/tables.js';

// Tables of our own, in the styles that real firmware uses.

export const mem = (address, width = 8) => ({ space: 0, address, width });
export const port = (address, width = 8) => ({ space: 1, address, width });

export function entry(action, instruction, register = mem(0), more = {}) {
  const { space, address, width } = register;
  const { value = 0, mask = 2n ** BigInt(width) - 1n, preserve = false } = more;
  const { bitWidth = width, bitOffset = 0, accessSize = Math.log2(width) - 2 } = more;
  return join(
    [action, instruction, Number(preserve), 0, space, bitWidth, bitOffset, accessSize],
    ...[address, value, mask].map((field) => intToBytes(toInt(BigInt(field)), 8)),
  );
}

export const get = (action, register, more = {}) => entry(action, 0, register, more);
export const is = (action, register, value, more = {}) => entry(action, 1, register, { value, ...more });
export const set = (action, register, more = {}) => entry(action, 2, register, more);
export const put = (action, register, value, more = {}) => entry(action, 3, register, { value, ...more });

export function actionTable(signature, entries, headerLength = 12) {
  const header = [headerLength, 0, entries.length].map((field) => intToBytes(field, 4));
  return buildTable(signature, join(...header, ...entries));
}

export function machine(tables, options = {}) {
  const acpi = new Acpi(options);
  acpi.tables.install(Object.entries(tables).map(([name, entries]) => actionTable(name, entries)));
  return acpi;
}

export const without = (entries, ...actions) => entries.filter(([action]) => !actions.includes(action));

const mailbox = [
  ...[0, 1, 2].map((action) => put(action, mem(0x1000), 0x41 + action)),
  put(3, mem(0x1001), 0x44),
  set(4, mem(0x1002, 32)),
  put(5, port(0xb2), 0x66),
  is(6, mem(0x1006), 1),
  get(7, mem(0x1007)),
  get(8, mem(0x1008, 64)),
  set(9, mem(0x1010, 64)),
  get(0xa, mem(0x1018, 16)),
  entry(0xc, 4),
  get(0xd, mem(0x101a, 64)),
  get(0xe, mem(0x1022, 32)),
  get(0xf, mem(0x1026)),
];

const [ACTION, VALUE] = [mem(0x1000, 64), mem(0x1008, 64)];

export const ERST_STYLES = {
  mailbox,
  'shared registers': [
    ...without(mailbox, 4, 5, 9),
    set(4, mem(0x1030, 64), { accessSize: 2, mask: 0xffff }),
    put(5, mem(0x1006), 1),
    put(5, port(0xb2), 0x66),
    set(9, mem(0x1008, 64)),
  ],
  'an SMI for each action': [
    ...mailbox.filter(([action, instruction]) => instruction > 1 && action !== 5),
    ...[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0xa, 0xd, 0xe, 0xf].flatMap((action) => [
      put(action, port(0xb3), action),
      put(action, port(0xb2), 0x66),
    ]),
    ...mailbox.filter(([, instruction]) => instruction <= 1),
  ],
  'action and value registers': [
    ...[0, 1, 2, 3].map((action) => put(action, ACTION, action)),
    ...[4, 9].flatMap((action) => [set(action, VALUE), put(action, ACTION, action)]),
    ...[put(5, VALUE, 0x9c), put(5, ACTION, 5), put(6, ACTION, 6), is(6, VALUE, 1)],
    ...[7, 8, 0xa, 0xd, 0xe, 0xf, 0x10].flatMap((action) => [
      put(action, ACTION, action),
      get(action, VALUE),
    ]),
  ],
};

const plain = [
  put(0, mem(0x2000), 1),
  get(1, mem(0x2002, 64)),
  set(2, mem(0x200a, 32)),
  get(3, mem(0x2010, 32)),
  put(4, mem(0x2000), 0),
  put(5, port(0xb2), 0x67),
  is(6, mem(0x200e), 1, { mask: 1 }),
  get(7, mem(0x200e, 16), { mask: 0xfffe }),
];

export const EINJ_STYLES = {
  plain,
  'preserve flags': [
    ...without(plain, 0, 5),
    put(0, mem(0x2018, 64), 0x1234, { preserve: true, mask: 0xffff_ffff }),
    put(5, port(0xb2, 16), 0x67, { preserve: true }),
    set(8, mem(0x2040, 64), { preserve: true }),
  ],
  'no SMI': [
    ...without(plain, 2, 5, 7),
    set(2, mem(0x2041, 32)),
    set(8, mem(0x2041, 32), { bitWidth: 0 }),
    put(5, mem(0x200f), 0),
    put(5, mem(0x2000), 5),
    get(7, mem(0x200f)),
  ],
};

/** Plain storage that logs each access and counts open ranges, with no firmware behind it. */
export function watch(acpi) {
  const { simulated } = acpi.hardware;
  const seen = { log: [] as string[], open: 0, refuse: -1n };
  for (const space of [Space.SystemMemory, Space.SystemIO]) {
    acpi.regions.install(space, {
      activate({ address }) {
        if (address === seen.refuse) throw new Error('nothing there');
        seen.open++;
      },
      deactivate: () => seen.open--,
      read(access) {
        seen.log.push(`r${access.width} ${hex(access.address)}`);
        return simulated.read(access);
      },
      write(access) {
        seen.log.push(`w${access.width} ${hex(access.address)} ${hex(access.value)}`);
        simulated.write(access);
      },
    });
  }
  return seen;
}

export const poke = (acpi, register, value) => acpi.hardware.simulated.write({ ...register, value });
export const peek = (acpi, register) => acpi.hardware.simulated.read(register);
export const pokeAll = (acpi, address, bytes) =>
  bytes.forEach((byte, i) => poke(acpi, mem(address + i), byte));
