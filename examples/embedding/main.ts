// Boots the sample laptop from a memory image on emulated hardware, and hears from its battery.
//
//   node scripts/build.js && npx tsx examples/embedding/main.ts
import assert from 'node:assert/strict';
import { Acpi, Space, type Notification } from 'acpi-aml';
import { Chipset, EmbeddedController, physicalMemory } from './devices.js';
import { layOutTables } from './firmware.js';

const BATTERY_GPE = 0x17;

const printed: string[] = [];
function print(line: string): void {
  console.log(line);
  printed.push(line);
}

// Handlers come first, so that the firmware meets this hardware from its first statement on.
const chipset = new Chipset();
const controller = new EmbeddedController();
const acpi = new Acpi({ memory: physicalMemory(layOutTables()) });
acpi.regions.install(Space.SystemIO, chipset);
acpi.regions.install(Space.EmbeddedControl, controller);

// The controller answers with promises, so whatever runs AML is called in its Async form.
const labels = acpi.tables.discover().map(({ label }) => label);
print(`The RSDP leads to ${labels.join(', ')}`);
await acpi.loadTablesAsync();
await acpi.initializeAsync();

// The hardware: the adapter is pulled out, and the battery gauge raises its alert line.
const notified = new Promise<Notification>((resolve) => acpi.onNotify('\\_SB.BAT0', resolve));
controller.runOnBattery(9_000, 42_000, 11_900);
chipset.fire(BATTERY_GPE);

// The operating system: it serves the interrupt, and its battery driver answers the Notify.
while (chipset.sci) {
  for (const gpe of await acpi.events.handleSciAsync()) print(`The SCI was for GPE 0x${gpe.toString(16)}`);
}
const { path, value } = await notified;
print(`Notify (${path}, 0x${value.toString(16)})`);
const [state, rate, remaining] = (await acpi.evaluateAsync(`${path}._BST`)) as bigint[];
print(
  `The battery is ${state === 1n ? 'discharging' : 'not discharging'} at ${rate} mW, with ${remaining} mWh left`,
);

assert.deepEqual(printed, [
  'The RSDP leads to FACP, DSDT, FACS, SSDT1',
  'The SCI was for GPE 0x17',
  'Notify (\\_SB.BAT0, 0x80)',
  'The battery is discharging at 9000 mW, with 42000 mWh left',
]);
assert.deepEqual(acpi.diagnostics, []);
