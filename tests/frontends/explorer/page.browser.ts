// Drives written pages in headless Chromium, from disk. Any request or console error fails the test.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { folderWith, run } from '../cli/support.js';
import { device, local, method, name, op, ret, string, table, whileLoop } from '../../support/aml.js';
import { asl } from '../../../src/testing/index.js';
import { sampleTables } from '../../support/fixtures.js';
import { buildDump } from '../../support/tables.js';

let browser;
beforeAll(async () => {
  const executablePath = execFileSync('which', [process.env.CHROMIUM ?? 'chromium'], {
    encoding: 'utf8',
  }).trim();
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
});
afterAll(() => browser?.close());

async function open(args: string[] = [], files = {}) {
  const cwd = folderWith(files);
  expect(run(['explore', ...args, '--output', 'page.html'], { cwd }).status).toBe(0);
  const url = pathToFileURL(join(cwd, 'page.html')).href;
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  const faults = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('request', (request) => {
    if (!request.url().startsWith(url) && !/^(blob|data):/.test(request.url())) faults.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);

  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  return {
    page,
    press,
    textOf: (selector) => expect.poll(async () => (await page.locator(selector).allInnerTexts()).join('\n')),
    show: (name) => page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name }).click(),
    async goTo(name) {
      await page.locator('header').waitFor();
      await page.keyboard.press('Control+k');
      await page.getByLabel('Name, ID or location').fill(name);
      await page.keyboard.press('Enter');
      await page.locator('.details h2', { hasText: name }).waitFor();
    },
    async drop(name, text) {
      const dataTransfer = await page.evaluateHandle(
        ([name, text]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([text], name));
          return transfer;
        },
        [name, text],
      );
      await page.dispatchEvent('main', 'drop', { dataTransfer });
    },
  };
}

test('a dump is dropped, a reference followed, and a method run', async () => {
  const { page, press, textOf, goTo, drop } = await open();
  await drop('acpidump.txt', buildDump(sampleTables()));
  await goTo('_TMP');
  await textOf('.target').toContain('Method (_TMP');

  await page.locator('.name', { hasText: '\\_SB.EC0.TEMP' }).last().click();
  await textOf('.target').toMatch(/^\s*TEMP,\s+16/);
  await textOf('.details .list').toContain('\\_TZ.TZ0._TMP');
  await page.goBack();
  await textOf('.target').toContain('Local0 = \\_SB.EC0.TEMP');
  await page.goForward();
  await textOf('.target').toMatch(/^\s*TEMP,/);

  await page.getByLabel('Value').fill('330');
  await press('Set');
  await goTo('_TMP');
  await press('Run');
  await textOf('.result').toContain('0xCE4');
  await textOf('.run .list').toContain('\\_SB.EC0.TEMP = 0x4A');
  await textOf('.ran').toContain('Local0 = \\_SB.EC0.TEMP');
  await press('Reset machine');
  await textOf('.run').toBe('');
  await press('Run');
  await textOf('.result').toContain('0xBA6');
  await textOf('.run .facts').toContain('from simulated hardware');

  await goTo('C2DK');
  await page.getByLabel('Arg0').fill('{');
  await press('Run');
  await textOf('.failure').toContain('error: AE_');
  await page.getByLabel('Arg0').fill('30');
  await page.keyboard.press('Enter');
  await textOf('.result').toBe('0xBD8');
});

test('a bad file gets the message of the command line, and the sample still opens', async () => {
  const { page, press, textOf, show, drop } = await open();
  await drop('notes.txt', 'hello');
  const { stderr } = run(['tables', 'notes.txt'], { cwd: folderWith({ 'notes.txt': 'hello' }) });
  await textOf('.failure').toBe(stderr.trim());

  await press('Open the sample laptop');
  await show('Devices');
  await page.getByRole('option', { name: 'PNP0C09' }).click();
  await textOf('.details').toContain('I/O 0x62');
  await show('Registers');
  await textOf('.registers .row:has(.cell:has-text("TEMP"))').toMatch(/0x02–03.*TZ0\._TMP/s);
});

test('a link opens on its place, and the tree is worked with the keys', async () => {
  const { page, textOf } = await open(['--sample']);
  await page.goto(`${page.url()}#view=code&path=_SB.BAT0._BST`);
  await page.reload();
  await textOf('.target').toContain('Method (_BST');
  await page.getByLabel('Filter names and IDs').fill('pnp0c0d');
  for (const key of ['ArrowDown', 'End', 'Enter']) await page.keyboard.press(key);
  await textOf('.details h2').toBe('\\_SB.LID0._HID');
});

test('a finding leads to its statement, and an endless run can be stopped', async () => {
  const endless = method('SPIN', 0, op('Store', 0, local(0)), whileLoop(1, op('Increment', local(0))));
  const dsdt = table([device('DEV', name('_ADR', 0), method('_STA', 0, ret('GONE'))), endless]);
  const { page, press, textOf, show, goTo } = await open(['dsdt.aml'], { 'dsdt.aml': dsdt });
  await show('Findings');
  await page.getByRole('option', { name: /GONE is not found.*certain/ }).click();
  await textOf('.target').toContain('Return (GONE)');

  await goTo('SPIN');
  await press('Run');
  await press('Stop');
  await textOf('.run .failure').toContain('AE_ABORT_METHOD');
});

test('values are found and applied, for an absent device and for a line that did not run', async () => {
  const dsdt = asl`DefinitionBlock ("", "DSDT", 2, "TEST", "SOLVE", 1) {
    OperationRegion (NVS, SystemMemory, 0x1000, 2)
    Field (NVS, ByteAcc, NoLock, Preserve) { TPTY, 8, MODE, 8 }
    Device (PAD) {
      Name (_HID, "TEST0001")
      Method (_STA) { If (TPTY == 2) { Return (0x0F) } Return (0) }
    }
    Method (_PTS, 1) { If (Arg0 == 4 && MODE == 7) { Debug = "deep" } }
  }`;
  const { page, press, textOf, show, goTo } = await open(['dsdt.aml'], { 'dsdt.aml': dsdt });
  await show('Devices');
  await page.getByRole('option', { name: 'TEST0001' }).click();
  await press('Find values that make it present');
  await textOf('.search').toMatch(/TPTY = 0x2\s+so that TPTY == 0x02/);
  await press('Apply');
  await textOf('.devices .list').toContain('present');
  await press('Undo 1 value');
  await textOf('.devices .list').toContain('absent');

  await show('Code');
  await goTo('_PTS');
  await page.locator('.cm-line', { hasText: 'deep' }).click();
  await page.getByRole('button', { name: 'Find values that run line' }).click();
  await textOf('.search').toContain('MODE = 0x7');
  await press('Apply');
  await textOf('.ran').toContain('Debug = "deep"');
});

test('strings from firmware stay text', async () => {
  const markup = '</script><img src=x onerror=alert(1)><!--';
  const body = [device('DEV', name('_HID', string(markup))), method('TEXT', 0, ret(string(markup)))];
  const file = '<!--<script><b>.aml';
  const dsdt = table(body, { oemId: '<b>', oemTableId: '</script' });
  const { page, press, textOf, show, goTo } = await open([file, '--osi', markup], { [file]: dsdt });
  await goTo('TEXT');
  await press('Run');
  for (const place of ['.cm-content', '.result', '.run .list']) await textOf(place).toContain(markup);
  await show('Devices');
  await textOf('.devices').toContain(markup);
  await show('Boot');
  await textOf('.report').toContain('</script');
  await textOf('h1').toBe(file);
  expect(await page.locator('img[src=x], b').count()).toBe(0);
});
