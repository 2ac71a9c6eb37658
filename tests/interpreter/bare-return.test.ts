import { expect, test } from 'vitest';
import { boot } from '../../src/index.js';
import { compiled } from '../support/asl.js';

const NOOP = 0xa3;
const RETURN = 0xa4;

// iasl gives every Return an operand, so each Noop is turned into one. The results are those of acpiexec.
const table = compiled(`DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Name (NUM, 0)

    Method (PICK, 1)
    {
        While (One)
        {
            If (Arg0) { NUM = 1 } Else { Noop }
            Break
        }
        Return (0x55)
    }

    Method (LOOP)
    {
        Local0 = 0
        While (Local0 < 3)
        {
            Local0++
            If (One) { Noop }
            Continue
        }
        Return (Local0)
    }

    Method (TWO)
    {
        If (One) { Noop }
        Return (7)
    }

    Method (COND)
    {
        If (One) { Noop }
        If (One) { NUM = 9 }
        Return (8)
    }

    Method (LAST)
    {
        Local0 = 5
        Noop
    }
}`).map((byte, offset) => (offset >= 36 && byte === NOOP ? RETURN : byte));

test('a Return with no operand runs the next statement, and ends the method unless that jumps', () => {
  const acpi = boot(table, { strict: true });
  expect([acpi.evaluate('PICK', 0), acpi.evaluate('PICK', 1)]).toEqual([0x55n, 0x55n]);
  const results = ['LOOP', 'TWO', 'COND', 'NUM', 'LAST'].map((path) => acpi.evaluate(path));
  expect(results).toEqual([3n, 7n, undefined, 9n, undefined]);
});
