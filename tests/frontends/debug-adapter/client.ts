import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { expect, onTestFinished } from 'vitest';
import { CLI, PLAIN_ENV } from '../cli/support.js';

/** An editor, connected to the built command. */
export class Editor extends DebugClient {
  readonly child;
  printed = '';
  /** The thread of the last stop. */
  threadId = 1;
  /** All of the adapter's standard output and standard error. */
  raw = '';
  errors = '';

  constructor(cache: string) {
    super(process.execPath, CLI, 'acpi-aml');
    this.defaultTimeout = 30_000;
    this.child = spawn(process.execPath, [CLI, 'debug-adapter'], {
      env: { ...PLAIN_ENV, XDG_CACHE_HOME: cache },
    });
    this.child.stdout.on('data', (data) => (this.raw += data));
    this.child.stderr.on('data', (data) => (this.errors += data));
    this.connect(this.child.stdout, this.child.stdin);
    this.on('output', ({ body }) => (this.printed += body.output));
    this.on('stopped', ({ body }) => (this.threadId = body.threadId));
    onTestFinished(() => void this.child.kill());
  }

  async ask(command: string, args?: unknown) {
    return (await this.send(command, args)).body;
  }

  /** Sends a request, and gives the body of the event that it leads to. */
  async until(event: string, command: string, args: unknown = { threadId: this.threadId }) {
    const [[{ body }]] = await Promise.all([once(this, event), this.send(command, args)]);
    return body;
  }

  async frames() {
    return (await this.ask('stackTrace', { threadId: this.threadId })).stackFrames;
  }

  /** Sends a request, and gives the reason of the stop with the text of its line. */
  async go(command: string, args?: unknown) {
    const { reason } = await this.until('stopped', command, args);
    const [{ source, line }] = await this.frames();
    return `${reason}: ${readFileSync(source.path, 'utf8').split('\n')[line - 1].trim()}`;
  }

  async value(expression: string, frameId?: number) {
    return (await this.ask('evaluate', { expression, frameId })).result;
  }

  async variables(variablesReference: number, page = {}) {
    const { variables } = await this.ask('variables', { variablesReference, ...page });
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  /** Disconnects, and checks that the adapter ends well and wrote nothing but messages. */
  async finish() {
    const [[status]] = await Promise.all([once(this.child, 'close'), this.send('disconnect', {})]);
    expect({ status, errors: this.errors }).toEqual({ status: 0, errors: '' });
    expect(this.messages().at(-1)).toMatchObject({ command: 'disconnect', success: true });
  }

  messages() {
    const [before, ...bodies] = this.raw.split(/Content-Length: \d+\r\n\r\n/);
    expect(before).toBe('');
    return bodies.map((body) => JSON.parse(body));
  }
}
