import { describe, expect, it } from 'vitest';
import { HardwareView } from '../../src/machine/views/hardware-view.js';
import { SimulatedHardware } from '../../src/hardware/simulated.js';
import { Kernel } from '../../src/machine/kernel/kernel.js';

describe.each([0xaa, () => 0xaa])('supplied bits over the fill %s', (fill) => {
  const create = () => new SimulatedHardware(fill, () => undefined);
  const stateAt = (hardware, address) => [
    hardware.storage(0).read(address, 1),
    hardware.suppliedBits(0, undefined, address),
  ];

  it('writes and marks a run across pages, and nothing beside it', () => {
    const hardware = create();
    hardware.supply(0, undefined, 0xf0, new Uint8Array(600).fill(7));
    expect([0xef, 0xf0, 0x200, 0x347, 0x348].map((at) => stateAt(hardware, at))).toEqual([
      [0xaa, 0],
      [7, 0xff],
      [7, 0xff],
      [7, 0xff],
      [0xaa, 0],
    ]);
  });

  it('adds masked bits to the earlier ones', () => {
    const hardware = create();
    hardware.supply(0, undefined, 1, Uint8Array.of(0xff), Uint8Array.of(0x01));
    hardware.supply(0, undefined, 1, Uint8Array.of(0x00), Uint8Array.of(0x80));
    expect(stateAt(hardware, 1)).toEqual([0x2b, 0x81]);
  });

  it('keeps marks in snapshots', () => {
    const hardware = create();
    const empty = hardware.save();
    hardware.supply(0, undefined, 1, Uint8Array.of(5));
    const supplied = hardware.save();
    empty();
    expect(stateAt(hardware, 1)).toEqual([0xaa, 0]);
    supplied();
    expect(stateAt(hardware, 1)).toEqual([5, 0xff]);
  });

  it('makes a copy that is independent both ways', () => {
    const [original, copy] = [create(), create()];
    original.supply(0, undefined, 1, Uint8Array.of(5));
    copy.copyFrom(original);
    original.supply(0, undefined, 2, Uint8Array.of(6));
    copy.supply(0, undefined, 3, Uint8Array.of(7));
    expect([1, 2, 3].map((at) => stateAt(original, at))).toEqual([
      [5, 0xff],
      [6, 0xff],
      [0xaa, 0],
    ]);
    expect([1, 2, 3].map((at) => stateAt(copy, at))).toEqual([
      [5, 0xff],
      [0xaa, 0],
      [7, 0xff],
    ]);
  });
});

it("marks the host's own writes, but not those that a handler passes on", () => {
  const kernel = new Kernel({});
  const view = new HardwareView(kernel);
  view.write({ space: 0, address: 0, width: 16 }, 1);
  view.simulated.write({ space: 0, address: 2, width: 8, value: 1 });
  const range = view.open({ space: 0, address: 3, length: 4 });
  range.write(0, 8, 1);
  range.writeBytes(2, Uint8Array.of(1));
  const marks = [0, 1, 2, 3, 4, 5, 6].map((at) => kernel.hardware.suppliedBits(0, undefined, at));
  expect(marks).toEqual([0xff, 0xff, 0, 0xff, 0, 0xff, 0]);
});
