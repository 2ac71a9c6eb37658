// What a machine's boot firmware does: it lays the ACPI tables out in memory (ACPI 6.5, 5.2).
import { readFileSync } from 'node:fs';

const RSDP = 0xf_0000;
const XSDT = 0x1_0000;
const FADT = 0x1_1000;
const FACS = 0x1_2000;
const SSDT = 0x1_3000;
const DSDT = 0x1_4000;

/** Four status ports, and then four enable ports: GPEs 0 to 0x1F. */
export const GPE_BLOCK = { port: 0x420, length: 8 };

/** Gives the first MiB of memory. */
export function layOutTables(): Buffer {
  const image = Buffer.alloc(0x10_0000);
  const seal = (start: number, length: number, checksumOffset: number) => {
    image[start + checksumOffset] = -image
      .subarray(start, start + length)
      .reduce((sum, byte) => sum + byte, 0);
  };
  const table = (start: number, signature: string, length: number, fill: (bytes: Buffer) => void) => {
    image.write(signature, start);
    image.writeUInt32LE(length, start + 4);
    fill(image.subarray(start, start + length));
    if (signature !== 'FACS') seal(start, length, 9);
  };

  image.set(sample('dsdt'), DSDT);
  image.set(sample('ssdt'), SSDT);
  table(FACS, 'FACS', 64, (facs) => facs.writeUInt8(2, 32));
  table(FADT, 'FACP', 276, (fadt) => {
    fadt.writeUInt32LE(FACS, 36);
    fadt.writeUInt32LE(DSDT, 40);
    fadt.writeUInt32LE(GPE_BLOCK.port, 80);
    fadt.writeUInt8(GPE_BLOCK.length, 92);
  });
  table(XSDT, 'XSDT', 52, (xsdt) => {
    xsdt.writeBigUInt64LE(BigInt(FADT), 36);
    xsdt.writeBigUInt64LE(BigInt(SSDT), 44);
  });

  image.write('RSD PTR ', RSDP);
  image.writeUInt8(2, RSDP + 15);
  image.writeUInt32LE(36, RSDP + 20);
  image.writeBigUInt64LE(BigInt(XSDT), RSDP + 24);
  seal(RSDP, 20, 8);
  seal(RSDP, 36, 32);
  return image;
}

function sample(name: string): Buffer {
  return readFileSync(new URL(import.meta.resolve(`acpi-aml/sample/${name}.aml`)));
}
