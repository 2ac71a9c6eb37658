import { checkNumber, checkUint64 } from '../../core/arguments.js';
import { MAX_UINT32, toInt } from '../../core/integer.js';
import { checkSpace } from '../../core/spaces.js';
import type { Node } from '../../namespace/node.js';
import { AmlEvent, Container, Mutex, Region, type NamedObject } from '../../namespace/objects.js';

/** An object that has no value, so that no preset or ordinary mock can take its place. */
export class StandIn {
  /** @internal */
  readonly make: (node: Node) => NamedObject;
  /** Keeps other objects from passing the type check as stand-ins. */
  declare private readonly brand: never;

  /** @internal */
  constructor(make: (node: Node) => NamedObject) {
    this.make = make;
  }
}

/** Objects for `loadMachine`'s option `mocks`, in the place of those that another file would declare. */
export const standIn = Object.freeze({
  device: (): StandIn => new StandIn((node) => new Container(node, 'Device')),
  thermalZone: (): StandIn => new StandIn((node) => new Container(node, 'ThermalZone')),
  mutex: (): StandIn => new StandIn((node) => new Mutex(node, 0)),
  event: (): StandIn => new StandIn((node) => new AmlEvent(node)),
  region(space: number, address: number | bigint, length: number): StandIn {
    checkSpace(space);
    checkNumber('the length', length, MAX_UINT32);
    const start = toInt(checkUint64('the address', address));
    return new StandIn((node) => new Region(node, space, start, length));
  },
});
