// The calls that an operating system makes. The values are Linux's, and the files named are in its drivers/.
import { isBytes } from '../../core/arguments.js';
import { unlessAmlError } from '../../core/error.js';
import { encodeUuid, UUID_SIZE } from '../../core/identifiers.js';
import { childOf, lastName, parentOf, ROOT } from '../../core/paths.js';
import { hexDigits } from '../../core/text.js';
import type { AmlValue } from '../../core/values.js';
import { decodeResources } from '../../drivers/resources/decode.js';
import { listWmi, type WmiBlock } from '../../drivers/wmi/blocks.js';
import type { Acpi } from '../../machine/acpi.js';
import type { SearchArgument, SearchCall } from '../../machine/search/question.js';
import { predefinedName } from '../../namespace/predefined-names.js';
import type { ValueType } from '../../namespace/signature.js';

/** One way in which an operating system evaluates an object. Each argument starts with its usual value. */
export interface EntryCall extends SearchCall {
  readonly args: Form;
}

type Form = readonly SearchArgument[];

const fixed = (value: AmlValue): SearchArgument => ({ value });
const any = (value: AmlValue, free: SearchArgument['free'] = 'value'): SearchArgument => ({ value, free });
const zeros = (length: number) => new Uint8Array(length);
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

function oneOf(values: readonly (number | bigint)[]): SearchArgument {
  const among = [...new Set(values.map(BigInt))];
  const value = among[0] ?? 0n;
  return among.length > 1 ? { value, free: 'value', among } : { value };
}

function words(...values: number[]): Uint8Array {
  return Uint8Array.from(values.flatMap((value) => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff)));
}

/** The first word says whether it is a query. The others vary with the kernel's configuration, but their count does not. */
function osc(uuid: string, ...capabilities: number[]): Form {
  return [
    fixed(encodeUuid(uuid)),
    fixed(1n),
    fixed(BigInt(capabilities.length)),
    any(words(...capabilities)),
  ];
}

/** These are the bits that an x86 kernel with the usual drivers sets (acpi/bus.c, pci_root.c and apei/). */
const PLATFORM_OSC = [
  osc('0811b06e-4a27-44f9-8d60-3cbbc22e7b48', 0, 0x6e7eff),
  osc('23a0d13a-26ab-486c-9c5f-0ffa525a575a', 0, 0, 0xf),
  osc('ed855e0c-6c90-47bf-a62a-26de0fc5ad5c', 1, 1, 0),
];
const PCI_OSC = osc('33db4d5b-1ff7-401c-9657-7441c03dd766', 0, 0x19f, 0xbf);
const CXL_OSC = osc('68f2d50b-c469-4d8a-bd3d-941a103fd3fc', 0, 0x19f, 0xbf, 0xf, 1);
/** All the bits of include/acpi/proc_cap_intel.h, as for a processor that has each feature. */
const PROCESSOR_CAPABILITIES = 0x1bff;
const PROCESSOR_OSC = osc('4077a616-290c-47be-9ebd-d87058713953', 0, PROCESSOR_CAPABILITIES);

/** Long enough for the fields that methods lay over a resource template or a request. */
const REQUEST = zeros(256);
/** What a drive answers to ATA's IDENTIFY command. */
const DRIVE_ID = any(zeros(512));
const SWITCH = oneOf([1, 0]);
const SLEEP_STATE = oneOf([3, 4, 5, 1, 2]);
/** The timer for mains power, or that for the battery (acpi/acpi_tad.c). */
const TIMER = oneOf([0, 1]);

/** For an argument of which only the type is known. */
export const BY_TYPE: Readonly<Record<ValueType, SearchArgument>> = {
  Integer: any(1n),
  String: any('', 'size'),
  Buffer: any(REQUEST, 'size'),
  // A Buffer also serves where the code expects an Integer.
  Package: any([REQUEST, REQUEST, REQUEST, REQUEST], 'size'),
  Reference: fixed({ path: ROOT }),
};

/** The names whose arguments are narrower than their types. A name with no form is not called on this device. */
const FORMS: Readonly<Record<string, readonly Form[] | ((device: EntryDevice) => readonly Form[])>> = {
  // The first two elements of `_BCL` are the defaults, and the rest are the levels (acpi/acpi_video.c).
  _BCM: (device) => choosing(device.integers('_BCL').slice(2), any(100n)),
  _CWS: [[TIMER]],
  _DCK: [[SWITCH]],
  // The length of the EDID in blocks of 128 bytes.
  _DDC: [[oneOf([1, 2, 3, 4])]],
  _DOS: [[oneOf([4, ...upTo(8)])]],
  // The package is empty unless the function takes data, and some drivers pass a bare buffer (acpi/utils.c).
  _DSM: [[any(zeros(UUID_SIZE)), any(1n), any(0n), any([], 'type')]],
  _DSW: [[SWITCH, oneOf([3, ...upTo(6)]), oneOf([3, ...upTo(4)])]],
  _EJ0: [[fixed(1n)]],
  _EVT: (device) => choosing(device.events()),
  _GWS: [[TIMER]],
  _LCK: [[SWITCH]],
  _OSC: (device) => device.capabilities(),
  _OST: [[any(3n), any(0n), fixed(zeros(0))]],
  // A revision, a count, and that many words (acpi/processor_pdc.c).
  _PDC: [[fixed(words(1, 1, PROCESSOR_CAPABILITIES))]],
  _PIC: [[oneOf([1, 0])]],
  _PSW: [[SWITCH]],
  _PTS: [[SLEEP_STATE]],
  _REG: (device) => choosing(device.spaces(), oneOf([3])).map((form) => [...form, SWITCH]),
  // Active or passive cooling.
  _SCP: [[oneOf([0, 1])]],
  _SDD: [[DRIVE_ID]],
  _SRT: [[any(zeros(16))]],
  _SST: [[oneOf([1, ...upTo(5)])]],
  // The timings are those that `_GTM` gave (ata/libata-acpi.c).
  _STM: (device) => [[any(device.buffer('_GTM') ?? zeros(20)), DRIVE_ID, DRIVE_ID]],
  _STP: [[TIMER, any(0n)]],
  _STV: [[TIMER, any(0n)]],
  _TIP: [[TIMER]],
  _TIV: [[TIMER]],
  _TTS: [[oneOf([3, ...upTo(6)])]],
  _WAK: [[oneOf([3, 4, 1, 2])]],
  _WED: (device) => choosing(device.wmi().flatMap(({ notifyId }) => notifyId ?? [])),
};

/** What Linux has evaluated before it comes to a name. `^` is the scope above the name's device. */
const EARLIER: readonly (readonly [names: RegExp, earlier: readonly string[]])[] = [
  [/^_GTF$/, ['^_STM', '_SDD']],
  [/^_(?:CPC|CSD|CST|LPI|PCT|PPC|PSD|PSS|PTC|TPC|TSD|TSS)$/, ['_OSC', '_PDC']],
  [/^_PRT$/, ['\\_PIC']],
  [/^_PTS$/, ['\\_TTS']],
  [/^_WAK$/, ['\\_TTS', '\\_PTS']],
  [/^_(?:BCM|BQC)$/, ['^_DOS', '_BCL']],
];

/** Other architectures and drivers call these with arguments that `FORMS` does not list. */
const PARTLY_LISTED = ['_OST', '_PDC', '_PIC', '_SCP'];

const WMI_NAME = /^W[CEMQS]\w\w$/;
const EVALUATED = new Set(['Method', 'Integer', 'String', 'Buffer', 'Package', 'FieldUnit', 'BufferField']);

function choosing(values: readonly (number | bigint)[], otherwise?: SearchArgument): Form[] {
  return values.length > 0 ? [[oneOf(values)]] : otherwise ? [[otherwise]] : [];
}

/** Whether an operating system evaluates objects of this name by itself. */
export function isEntryName(name: string): boolean {
  return WMI_NAME.test(name) || predefinedName(name) !== undefined;
}

/**
 * Whether `FORMS` lists all arguments that the name may get. Those that a device supplies may change with a setting.
 */
export function hasAllForms(name: string): boolean {
  return !WMI_NAME.test(name) && typeof FORMS[name] !== 'function' && !PARTLY_LISTED.includes(name);
}

/** Tells how an operating system calls the methods of one booted machine. It leaves the machine as it is. */
export class EntryCalls {
  private readonly forms = new Map<string, readonly Form[]>();
  private blocks: WmiBlock[] | undefined;

  constructor(readonly acpi: Acpi) {}

  /** The paths of the objects that an operating system evaluates, whether they are methods or data. */
  paths(): string[] {
    const { namespace } = this.acpi;
    return [...namespace.walk()]
      .filter(({ name, table }) => table !== undefined && isEntryName(name))
      .filter((node) =>
        EVALUATED.has((node.target === undefined ? node : namespace.get(node.target))?.type ?? ''),
      )
      .map(({ path }) => path);
  }

  /**
   * Lists the ways in which an object is evaluated, the usual one first. There are none if an operating system
   * leaves it alone. `count` is how many arguments it declares, and those that it is not given are zero.
   */
  of(path: string, count: number): EntryCall[] {
    if (count === 0 && predefinedName(lastName(path))) return [{ path, args: [] }];
    let forms = this.forms.get(path);
    if (!forms) this.forms.set(path, (forms = this.formsOf(path)));
    return forms.map((form) => ({ path, args: upTo(count).map((index) => form[index] ?? fixed(0n)) }));
  }

  /** Lists the paths of the objects that are usually evaluated before this one, in order. */
  before(path: string): string[] {
    const device = parentOf(path);
    const names = EARLIER.find(([pattern]) => pattern.test(lastName(path)))?.[1] ?? [];
    return names
      .map((name) => (name.startsWith('^') ? childOf(parentOf(device), name.slice(1)) : name))
      .map((name) => (name.startsWith(ROOT) ? name : childOf(device, name)))
      .filter((earlier) => this.acpi.namespace.has(earlier));
  }

  wmiBlocks(): WmiBlock[] {
    return (this.blocks ??= this.unseen(() => listWmi(this.acpi))?.flatMap(({ blocks }) => blocks) ?? []);
  }

  /** Gives `undefined` if the work fails. */
  unseen<T>(work: () => T): T | undefined {
    const snapshot = this.acpi.snapshot();
    try {
      return unlessAmlError(work);
    } finally {
      this.acpi.restore(snapshot);
    }
  }

  private formsOf(path: string): readonly Form[] {
    const [name, device] = [lastName(path), new EntryDevice(this, parentOf(path))];
    if (WMI_NAME.test(name)) return device.wmiForms(name);
    const signature = predefinedName(name);
    const forms = FORMS[name] ?? (signature ? [signature.arguments.map((type) => BY_TYPE[type])] : []);
    return typeof forms === 'function' ? forms(device) : forms;
  }
}

/** Asks a device for the values that its driver would pass back to it. */
class EntryDevice {
  constructor(
    private readonly calls: EntryCalls,
    private readonly path: string,
  ) {}

  buffer(name: string): Uint8Array | undefined {
    const value = this.value(name);
    return isBytes(value) ? value : undefined;
  }

  integers(name: string): bigint[] {
    const value = this.value(name);
    return Array.isArray(value) ? value.filter((element) => typeof element === 'bigint') : [];
  }

  /**
   * A GPIO controller's events are the pins of its `_AEI`, and an event device's are the interrupts of its `_CRS`.
   * One with a method of its own does not go to `_EVT` (gpio/gpiolib-acpi-core.c, acpi/evged.c).
   */
  events(): number[] {
    const template = this.buffer(this.has('_AEI') ? '_AEI' : '_CRS');
    return (unlessAmlError(() => template && decodeResources(template)) ?? []).flatMap((resource) => {
      if (!('trigger' in resource)) return [];
      const [event] = 'pins' in resource ? resource.pins : resource.interrupts;
      if (event === undefined) return [];
      const own = `_${resource.trigger === 'Edge' ? 'E' : 'L'}${hexDigits(event, 2)}`;
      return event <= 0xff && this.has(own) ? [] : event;
    });
  }

  /** `_REG` hears of the spaces of the regions beside it. */
  spaces(): number[] {
    const { namespace } = this.calls.acpi;
    const children = namespace.has(this.path) ? namespace.children(this.path) : [];
    return children.flatMap(({ region }) => region?.space ?? []);
  }

  capabilities(): Form[] {
    if (this.path === '\\_SB') return PLATFORM_OSC;
    const [type, id] = [this.calls.acpi.namespace.get(this.path)?.type, this.value('_HID')];
    if (type === 'Processor' || id === 'ACPI0007') return [PROCESSOR_OSC];
    return id === 'ACPI0016' ? [CXL_OSC, PCI_OSC] : [PCI_OSC];
  }

  wmi(): WmiBlock[] {
    return this.has('_WDG') ? this.calls.wmiBlocks().filter(({ device }) => device === this.path) : [];
  }

  /** Only a method that a block of `_WDG` names is called (platform/x86/wmi.c). */
  wmiForms(name: string): Form[] {
    for (const { methods, instances, flags } of this.wmi()) {
      const role = methods.find((method) => method.name === name)?.role;
      if (!role) continue;
      const [instance, data] = [
        oneOf(upTo(instances)),
        flags.includes('string') ? BY_TYPE.String : BY_TYPE.Buffer,
      ];
      if (role === 'call') return [[instance, any(1n), data]];
      return [role === 'query' ? [instance] : role === 'set' ? [instance, data] : [SWITCH]];
    }
    return [];
  }

  private has(name: string): boolean {
    return this.calls.acpi.namespace.has(childOf(this.path, name));
  }

  private value(name: string): AmlValue | undefined {
    const { calls } = this;
    const path = childOf(this.path, name);
    const type = calls.acpi.namespace.get(path)?.type;
    // A snapshot is costly, and reading these changes nothing.
    if (type === 'Integer' || type === 'String') return calls.acpi.evaluate(path);
    return type && calls.unseen(() => calls.acpi.evaluate(path));
  }
}
