import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Acpi, boot, findReferences } from '../../src/index.js';
import { copyMachine } from '../../src/machine/copy.js';
import { bootWith } from '../../src/machine/start.js';
import { aslSource } from '../../src/node/asl-source.js';
import { readInput } from '../../src/node/index.js';
import { compileMethod } from '../../src/node/method.js';
import { asl, compileAsl, compileAslFile } from '../../src/testing/index.js';
import { check } from '../../src/tools/check/index.js';
import { compiled, FROM_COPIES, HAS_CPP, HAS_IASL } from '../support/asl.js';
import { scratchFiles } from '../support/scratch.js';

const save = scratchFiles();
const HEADER = 'DefinitionBlock ("", "DSDT", 2, "TEST", "LINES", 1) {';

function failureOf(acpi, path, ...args) {
  try {
    acpi.evaluate(path, ...args);
  } catch (error) {
    return error;
  }
  throw new Error(`${path} did not fail`);
}

/** Gives the place of each statement that a call runs, once for each run of statements on one line. */
function placesRun(acpi, path, ...args) {
  const places = [];
  const stop = acpi.trace(
    ({ kind, site }) => {
      const place = kind === 'statement' && `${basename(site.source.file)}:${site.source.line}`;
      if (place && place !== places.at(-1)) places.push(place);
    },
    { statements: true },
  );
  acpi.evaluate(path, ...args);
  stop();
  return places;
}

describe('statements', () => {
  const SOURCE = `${HEADER}
    External (\\GONE, IntObj) /* A comment
      with a brace { and "a quote */
    Name (SLOT, Package () {
      1, "}"
    })
    Method (FLOW, 1) {
      If (Arg0 == 1) {
        Local0 = 1
      } ElseIf (Arg0 == 2) {
        Local0 = 2
      } Else {
        Local0 =
          3; Local0++
        Local0--
      }
      Switch (ToInteger (Arg0)) {
        Case (1) { Break }
        Case (2) {
          Noop
        }
        Default {
          Local0++
        }
      }
      For (Local1 = 0,
           Local1 < 1,
           Local1++) {
        Local0++
      }
      Return (Local0)
    }
    Method (ITEM, 1) {
      Return (DerefOf (SLOT [Arg0]))
    }
    Function (MAIN) {
      Return (ITEM (2))
    }
  }`;
  const machine = () => boot(compileAsl(SOURCE, FROM_COPIES));
  const at = (line) => ({ file: 'the ASL', line });

  test.each([
    [1, [7, 8, 9, 17, 18, 26, 29, 28, 26, 31]],
    [2, [7, 8, 10, 11, 17, 18, 19, 20, 17, 26, 29, 28, 26, 31]],
    [3, [7, 8, 10, 13, 14, 15, 17, 18, 19, 23, 17, 26, 29, 28, 26, 31]],
  ])('FLOW (%i) runs the lines that were written', (argument, lines) => {
    expect(placesRun(machine(), '\\FLOW', argument)).toEqual(lines.map((line) => `the ASL:${line}`));
  });

  test('an error and its call chain name them, in a copy too', () => {
    const copy = copyMachine(machine());
    bootWith(copy);
    for (const acpi of [machine(), copy]) {
      const { message, callChain } = failureOf(acpi, '\\MAIN');
      expect(message).toContain('(in \\ITEM at the ASL:34)');
      expect(callChain.map(({ source }) => source)).toEqual([at(34), at(37)]);
    }
  });

  test('references and findings name them', () => {
    expect(findReferences(machine(), '\\SLOT').map(({ site }) => site.source)).toEqual([at(4), at(34)]);
    const source = `${HEADER}\nName (PKG, Package () {1})\nMethod (_SB._INI) {\nLocal0 = 1\nDebug = DerefOf (PKG [Local0]) } }`;
    const finding = check(boot(compileAsl(source, FROM_COPIES))).find(
      ({ code }) => code === 'AE_AML_PACKAGE_LIMIT',
    );
    expect(finding.site.source).toEqual(at(5));
  });

  test('the map goes both ways, and has the text', () => {
    const map = machine().tables.sourceMap('DSDT');
    const [{ start, end }] = map.rangesOf('the ASL', 4);
    expect([map.lineAt(start), map.lineAt(end - 1), map.lineAt(end)]).toEqual([at(4), at(4), at(7)]);
    expect(map.rangesOf('the ASL', 5)).toEqual([]);
    expect(map.files).toEqual(['the ASL']);
    expect(map.textOf('the ASL')).toEqual(SOURCE.split('\n'));
  });

  test('a table without source has no such member', () => {
    const acpi = boot(compiled(SOURCE, { force: true }));
    expect(Object.keys(failureOf(acpi, '\\MAIN').callChain[0])).toEqual(['path', 'table', 'offset']);
    expect(acpi.tables.sourceMap('DSDT')).toBeUndefined();
  });

  test('a replaced method has the lines of its own file', () => {
    const acpi = machine();
    const patch = aslSource('// A fix.\nMethod (ITEM, 1) {\n  Return (1 / (Arg0 - 2))\n}', 'fix.asl', '.');
    acpi.replaceMethod('\\ITEM', compileMethod(acpi, '\\ITEM', patch, FROM_COPIES));
    const chain = failureOf(acpi, '\\MAIN').callChain;
    expect(chain.map(({ source }) => source)).toEqual([{ file: 'fix.asl', line: 3 }, at(37)]);
  });
});

/** Saves a table of three files, and gives the path of the first. */
function saveProject() {
  save('sub dir/inner.asl', '// Inner.\r\n\r\nMethod (INNR) {\r\n\tReturn (1)\r\n}');
  save('values.h', '#define TWO 2\n\nMethod (HEAD) {\n  Return (INNR () + TWO)\n}\n');
  return save(
    'main.asl',
    `${HEADER}
#if 0
    Skipped
#endif
#include "values.h"
    Include ("sub dir/inner.asl") Method (MAIN) { Local0 = HEAD ()
      Return (Local0)
    }
  }`,
  );
}
const PROJECT_RUN = ['main.asl:6', 'values.h:4', 'inner.asl:4', 'main.asl:7'];

describe.runIf(HAS_IASL)('compiled source', () => {
  test("is followed through includes and iasl's preprocessor", () => {
    expect(placesRun(boot(compileAslFile(saveProject(), { cache: false })), '\\MAIN')).toEqual(PROJECT_RUN);
  });

  test.runIf(HAS_CPP)('is followed through the C preprocessor', () => {
    const table = compileAslFile(saveProject(), { cache: false, cpp: true, defines: { UNUSED: 1 } });
    expect(placesRun(boot(table), '\\MAIN')).toEqual(PROJECT_RUN);
  });

  test('keeps its lines after #includebuffer and #line', () => {
    save('data.bin', 'twenty bytes of data');
    const path = save('a.asl', '#line 50\n#includebuffer "data.bin" DATA\nMethod (MAIN) {\nReturn (DATA) }');
    const acpi = boot(compileAslFile(path, { cache: false }));
    expect(findReferences(acpi, '\\DATA').map(({ site }) => site.source.line)).toEqual([2, 4]);
  });

  test('has its lines when it comes from the cache, even from an entry that holds only the table', () => {
    const text = '#define ONE 1\nMethod (MAIN) {\n  Return (ONE)\n}';
    const cache = join(dirname(save('a.asl', text)), 'cache');
    const run = (name) => placesRun(boot(compileAslFile(save(name, text), { cache })), '\\MAIN');
    expect([run('a.asl'), run('b.asl')]).toEqual([['a.asl:3'], ['b.asl:3']]);
    for (const name of readdirSync(cache)) if (!name.endsWith('.aml')) rmSync(join(cache, name));
    expect(run('a.asl')).toEqual(['a.asl:3']);
  });

  test('may be a fragment that calls what it does not declare', () => {
    const path = save('ec.asl', 'Method (MAIN) {\n  PNOT (1, Local0 = 2)\n  Debug = Local0\n}');
    const acpi = new Acpi();
    acpi.tables.install(compileAslFile(path, { cache: false, scope: '\\_SB' }));
    expect([2, 3].map((line) => acpi.tables.sourceMap('SSDT').rangesOf(path, line).length)).toEqual([1, 1]);
  });

  test('may be inline', () => {
    const acpi = boot(asl`
      Method (MAIN, 1) { Return (1 / Arg0) } // Inline.`);
    const { file, line } = failureOf(acpi, '\\MAIN', 0).callChain[0].source;
    expect(readFileSync(file, 'utf8').split('\n')[line - 1]).toContain('Return (1 / Arg0) } // Inline.');
  });
});

describe.runIf(HAS_IASL)('a listing beside a table', () => {
  const LONG = `Name (LONG, Package () { ${'"some text", '.repeat(12)} Package () { "{ a }" } }) // A { b`;
  const PLAIN = `${HEADER}\n${LONG}\nMethod (MAIN, 1) {\n  If (Arg0) { Noop } Else {\n    Local0 = 1\n  }\n}\n}\n`;
  const build = (path) => {
    execFileSync(process.env.IASL ?? 'iasl', ['-l', basename(path)], { cwd: dirname(path), stdio: 'ignore' });
    return path.replace(/asl$/, 'aml');
  };
  const expectStale = (table, reason) => {
    const acpi = boot(readInput(table));
    expect(acpi.tables.sourceMap('DSDT')).toBeUndefined();
    expect(acpi.diagnostics.map(({ message }) => message)).toEqual([expect.stringMatching(reason)]);
  };

  test('leads to the source, through its includes', () => {
    expect(placesRun(boot(readInput(build(saveProject()))), '\\MAIN')).toEqual(PROJECT_RUN);
  });

  test('stands in for a source that is gone', () => {
    const path = save('a.asl', PLAIN);
    const table = build(path);
    rmSync(path);
    expect(placesRun(boot(readInput(dirname(table))), '\\MAIN', 0)).toEqual(['a.asl:4', 'a.asl:5']);
  });

  test('follows an edit that leaves the code as it was', () => {
    const table = build(save('a.asl', PLAIN));
    save('a.asl', `// New.\n${PLAIN}`);
    expect(placesRun(boot(readInput(table)), '\\MAIN', 0)).toEqual(['a.asl:5', 'a.asl:6']);
  });

  test('is stale once the code is edited', () => {
    const table = build(save('a.asl', PLAIN));
    save('a.asl', PLAIN.replace('Noop', 'Noop Noop'));
    expectStale(table, /a\.lst is stale: .* other code/);
  });

  test("is stale if its bytes are not the table's", () => {
    const table = build(save('a.asl', PLAIN));
    copyFileSync(build(save('b.asl', PLAIN.replace('= 1', '= 0'))), table);
    expectStale(table, /a\.lst is stale: its bytes/);
  });
});
