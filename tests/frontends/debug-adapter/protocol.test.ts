import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../cli/support.js';
import {
  arg,
  buffer,
  call,
  field,
  local,
  method,
  name,
  op,
  pkg,
  region,
  ret,
  store,
  table,
  whileLoop,
} from '../../support/aml.js';
import { Editor } from './client.js';

vi.setConfig({ testTimeout: 60_000 });

const code = table([
  region('PORT', 'SystemIO', 0x80, 1),
  field('PORT', [['POST', 8]]),
  name('CNT', 0),
  name('PKG', pkg(1, pkg(2, buffer([3, 4])))),
  store(0, 'CNT'),
  op('Scope', '\\_SB', method('_INI', 0, store(0x11, 'POST'))),
  method('LEAF', 1, store(arg(0), 'POST'), op('Increment', 'CNT'), ret(op('Add', arg(0), 1, 0))),
  method(
    'MAIN',
    0,
    store('PKG', local(0)),
    store(call('LEAF', 5), local(1)),
    store(call('LEAF', 7), local(2)),
    store(local(1), op('Debug')),
    op('Notify', '\\_SB', 0x80),
    ret(local(2)),
  ),
  method('FAIL', 0, op('BreakPoint'), op('Divide', 1, 'CNT', 0, 0)),
  method('SPIN', 0, whileLoop(1, op('Increment', 'CNT'))),
]);

function setUp() {
  const folder = folderWith({ 'dsdt.aml': code, 'junk.aml': 'junk' });
  return { folder, files: [join(folder, 'dsdt.aml')], editor: new Editor(folder) };
}

test('steps both ways, shows and changes variables, and prints what the run does', async () => {
  const { editor, files } = setUp();
  expect((await editor.initializeRequest()).body).toMatchObject({ supportsStepBack: true });
  await editor.ask('launch', { files, expression: 'MAIN', stopOnEntry: true, presets: { CNT: 3 } });
  expect(await editor.go('configurationDone')).toBe('entry: Local0 = PKG');
  expect(await editor.go('next')).toBe('step: Local1 = LEAF (0x05)');
  expect(await editor.go('stepIn')).toBe('step: POST = Arg0');
  expect((await editor.ask('threads')).threads).toEqual([{ id: 1, name: '\\MAIN' }]);

  const frames = await editor.frames();
  expect(frames.map((frame) => frame.name)).toEqual(['\\LEAF', '\\MAIN']);
  const [args, , , others] = (await editor.ask('scopes', { frameId: frames[0].id })).scopes;
  expect(await editor.variables(args.variablesReference)).toMatchObject({ Arg0: { value: '0x5' } });
  expect(await editor.variables(others.variablesReference)).toMatchObject({ '\\POST': { value: '0x11' } });
  const set = ({ variablesReference }, name, value) =>
    editor.ask('setVariable', { variablesReference, name, value });
  expect(await set(args, 'Arg0', 'Arg0 * 4')).toMatchObject({ value: '0x14' });

  const [, locals] = (await editor.ask('scopes', { frameId: frames[1].id })).scopes;
  const { Local0, Local1 } = await editor.variables(locals.variablesReference);
  expect([Local0.type, Local1.value]).toEqual(['Package', '(not set)']);
  const inner = (await editor.variables(Local0.variablesReference))['[1]'];
  const bytes = (await editor.variables(inner.variablesReference))['[1]'];
  expect(Object.keys(await editor.variables(bytes.variablesReference, { start: 1, count: 5 }))).toEqual([
    '[1]',
  ]);
  expect(await set(bytes, '[0]', '9')).toMatchObject({ value: '0x9' });
  await expect(set(bytes, '[0]', '256')).rejects.toThrow('from 0 to 0xFF');
  expect(await editor.value('Local0[1][1][0]', frames[1].id)).toBe('0x9');
  expect(await editor.value('CNT = 0x20')).toBe('0x20');
  await expect(editor.ask('evaluate', { expression: 'CNT = 1', context: 'hover' })).rejects.toThrow(
    'expected',
  );

  expect(await editor.go('stepOut')).toBe('step: Local2 = LEAF (0x07)');
  await expect(editor.variables(args.variablesReference)).rejects.toThrow('at this stop');
  expect(await editor.go('next')).toBe('step: Debug = Local1');
  expect(await editor.value('CNT')).toBe('0x22');
  expect(await editor.go('stepBack')).toBe('step: Local2 = LEAF (0x07)');
  expect(await editor.value('CNT')).toBe('0x21');
  expect(await editor.until('exited', 'continue')).toEqual({ exitCode: 0 });
  expect(editor.printed).toBe('\\LEAF returned 0x15\nDebug = 0x15\nNotify (\\_SB, 0x80)\n0x8\n');
  await expect(editor.ask('next', { threadId: 1 })).rejects.toThrow('has ended');
  await editor.finish();
});

test('keeps breakpoints of each kind through a restart, and from one session to the next', async () => {
  const { editor, files, folder } = setUp();
  await editor.initializeRequest();
  await editor.ask('launch', { files, expression: 'MAIN' });
  const [source] = (await editor.ask('loadedSources')).sources;
  const lines = readFileSync(source.path, 'utf8').split('\n');
  const lineOf = (text) => lines.findIndex((line) => line.includes(text)) + 1;
  const breakpoints = [
    { line: lineOf('CNT++'), condition: 'Arg0 == 7' },
    { line: lineOf('Method (MAIN') },
    { line: lineOf('Return (Local2)') + 1 },
    { line: lineOf('Name (CNT') },
    { line: lineOf('CNT++'), condition: '1 +' },
  ];
  expect((await editor.ask('setBreakpoints', { source, breakpoints })).breakpoints).toMatchObject([
    { verified: true },
    { verified: true, line: lineOf('Local0 = PKG') },
    { verified: false, message: 'there is no statement on this line' },
    { verified: false, message: expect.stringContaining('debugBoot') },
    { verified: false, message: expect.stringContaining('column 4') },
  ]);
  expect(await editor.go('configurationDone')).toBe('breakpoint: Local0 = PKG');
  expect(await editor.go('continue')).toBe('breakpoint: CNT++');
  expect(await editor.value('Arg0')).toBe('0x7');

  const { dataId } = await editor.ask('dataBreakpointInfo', { name: 'CNT' });
  expect(await editor.ask('dataBreakpointInfo', { name: 'Arg0' })).toMatchObject({ dataId: null });
  await editor.ask('setDataBreakpoints', {
    breakpoints: [{ dataId }, { dataId: 'io:0x80', condition: 'Value == 5' }],
  });
  expect(await editor.go('reverseContinue')).toBe('data breakpoint: CNT++');
  expect(await editor.go('reverseContinue')).toBe('data breakpoint: POST = Arg0');
  await editor.ask('setDataBreakpoints', { breakpoints: [] });
  expect(await editor.go('restart', {})).toBe('breakpoint: Local0 = PKG');
  await expect(editor.ask('restart', { arguments: { files } })).rejects.toThrow('nothing to run');
  expect(await editor.go('continue')).toBe('breakpoint: CNT++');
  await editor.finish();

  const next = new Editor(folder);
  await next.initializeRequest();
  const kept = await next.ask('setBreakpoints', { source, breakpoints: [{ line: lineOf('CNT = ') }] });
  expect(kept.breakpoints).toMatchObject([{ verified: false, reason: 'pending' }]);
  await next.ask('setFunctionBreakpoints', { breakpoints: [{ name: '_SB._INI' }] });
  await next.ask('configurationDone');
  expect(await next.go('launch', { files, debugBoot: true })).toMatch(/^breakpoint: CNT = /);
  const changed = next.messages().filter(({ event }) => event === 'breakpoint');
  expect(changed.map(({ body }) => body.breakpoint)).toContainEqual(
    expect.objectContaining({ id: kept.breakpoints[0].id, verified: true }),
  );
  const stale = { source: { path: join(folder, 'other', 'DSDT.dsl') }, breakpoints };
  expect((await next.ask('setBreakpoints', stale)).breakpoints[0].message).toContain(`use ${source.path}`);
  expect(await next.go('continue')).toBe('function breakpoint: POST = 0x11');
  await next.until('terminated', 'continue');
  expect(next.printed).toBe('The boot has finished.\n');
  await next.finish();
});

test('stops at BreakPoint for an editor that sets no filters', async () => {
  const { editor, files } = setUp();
  await editor.initializeRequest();
  await editor.ask('launch', { files, expression: 'FAIL' });
  expect(await editor.go('configurationDone')).toBe('breakpoint: BreakPoint');
  await editor.finish();
});

test('prints what a method returned on stepping out of it', async () => {
  const { editor, files } = setUp();
  await editor.initializeRequest();
  await editor.ask('launch', { files, expression: 'MAIN' });
  await editor.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'LEAF' }] });
  await editor.go('configurationDone');
  expect(await editor.go('stepOut')).toBe('step: Local2 = LEAF (0x07)');
  expect(editor.printed).toBe('\\LEAF returned 0x6\n');
  await editor.finish();
});

test('stops at BreakPoint and at an error, pauses a loop, and serves the source without a cache', async () => {
  const folder = folderWith({ 'dsdt.aml': code });
  const files = [join(folder, 'dsdt.aml')];
  const editor = new Editor(files[0]);
  await editor.initializeRequest();
  await editor.ask('setExceptionBreakpoints', {
    filters: ['BreakPoint'],
    filterOptions: [{ filterId: 'error', condition: 'AE_AML_DIVIDE_BY_ZERO' }],
  });
  await editor.ask('launch', { files, expression: 'FAIL' });
  expect(await editor.until('stopped', 'configurationDone')).toMatchObject({ reason: 'breakpoint' });
  const [{ source, line }] = await editor.frames();
  const { content } = await editor.ask('source', { sourceReference: source.sourceReference });
  expect(content.split('\n')[line - 1].trim()).toBe('BreakPoint');
  expect(await editor.until('stopped', 'continue')).toMatchObject({ reason: 'exception' });
  expect(await editor.ask('exceptionInfo', { threadId: 1 })).toMatchObject({
    exceptionId: 'AE_AML_DIVIDE_BY_ZERO',
  });
  expect(await editor.until('exited', 'continue')).toEqual({ exitCode: 1 });
  expect(editor.printed).toMatch(/^error: AE_AML_DIVIDE_BY_ZERO.*\n {2}in \\FAIL/);

  const flags = ['--limit', 'loopTime=1000000000', '--limit', 'steps=1000000000000'];
  await editor.ask('restart', { arguments: { files, expression: 'SPIN', flags } });
  await expect(editor.frames()).rejects.toThrow('not stopped');
  expect(await editor.until('stopped', 'pause')).toMatchObject({ reason: 'pause' });
  await editor.ask('continue', { threadId: 1 });
  await editor.until('terminated', 'terminate');
  await editor.ask('restart');
  await editor.finish();
});

test('answers bad requests and damaged messages with errors, and still works', async () => {
  const { editor, files, folder } = setUp();
  const launch = { files, expression: 'MAIN' };
  const cases = [
    ['initialize', { pathFormat: 'uri' }, 'pathFormat'],
    ['toString', {}, 'not supported'],
    ['continue', {}, 'no machine'],
    ['launch', 'text', 'must be an object'],
    ['launch', undefined, 'nothing to run'],
    ['launch', { expression: 'MAIN' }, 'no file is given'],
    ['launch', { ...launch, files: 'a' }, 'files must be an array'],
    ['launch', { ...launch, files: ['-'] }, 'standard input'],
    ['launch', { ...launch, files: [join(folder, 'none')] }, 'none'],
    ['launch', { ...launch, files: [join(folder, 'junk.aml')] }, 'junk.aml'],
    ['launch', { ...launch, expression: 'MAIN(Buffer ()' }, 'expected "{"'],
    ['launch', { ...launch, expression: '_SB.MAIN' }, 'did you mean \\MAIN'],
    ['launch', { ...launch, stopOnEntry: 'yes' }, 'true or false'],
    ['launch', { ...launch, presets: { CNT: -1 } }, 'preset of CNT'],
    ['launch', { ...launch, flags: ['--help'] }, 'unknown option'],
    ['launch', { ...launch, debugBoot: true, flags: ['--mock=CNT=1'] }, 'debugBoot'],
    ['setBreakpoints', { source: { name: 'DSDT' }, breakpoints: [{ line: 'x' }] }, 'line must be'],
    ['setExceptionBreakpoints', { filters: ['all'] }, 'no exception filter'],
  ] as const;
  for (const [command, args, reason] of cases)
    await expect(editor.ask(command, args)).rejects.toThrow(reason);

  const bodies = ['{', 'null', '[1]', '{"seq":900,"type":"request"}'];
  for (const body of bodies) editor.child.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  for (const length of ['x', '-1', '99999999999'])
    editor.child.stdin.write(`Content-Length: ${length}\r\n\r\n{}`);
  await editor.initializeRequest();
  expect(editor.messages().filter(({ message }) => message?.includes('malformed'))).toHaveLength(7);

  await editor.ask('launch', { ...launch, stopOnEntry: true });
  await expect(editor.ask('launch', launch)).rejects.toThrow('already launched');
  expect(await editor.go('configurationDone')).toBe('entry: Local0 = PKG');
  await expect(editor.ask('scopes', { frameId: 99 })).rejects.toThrow('no frame 99');
  await expect(editor.ask('stackTrace', { threadId: 9 })).rejects.toThrow('no thread 9');
  await expect(editor.value('NONE')).rejects.toThrow('NONE');
  editor.child.stdin.end();
  expect(await once(editor.child, 'close')).toEqual([0, null]);
});
