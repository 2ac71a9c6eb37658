import type { Readable, Writable } from 'node:stream';
import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { RequestArguments, messageOf } from './arguments.js';
import { frame, MessageReader } from './framing.js';
import type { OpenMachine } from './launch.js';
import { AdapterSession } from './session.js';

const ERROR_ID = 1;

/** Serves one editor, until it disconnects or closes either stream. */
export function serve(input: Readable, output: Writable, open: OpenMachine): Promise<void> {
  return new Promise((resolve) => {
    const finish = () => void output.write('', () => resolve());
    const adapter = new Adapter(open, finish);
    const reader = new MessageReader();
    adapter.onDidSendMessage((message) => output.write(frame(message)));
    input.on('data', (chunk: Buffer) => {
      for (const body of reader.read(chunk)) adapter.receive(body);
    });
    input.on('end', finish).on('error', finish);
    output.on('error', () => resolve());
  });
}

/** Gives each request exactly one response, whatever it holds. */
class Adapter extends DebugSession {
  readonly #session: AdapterSession;
  /** The events that a request causes. They follow its response, as the protocol asks. */
  #held: Event[] | undefined;

  constructor(
    open: OpenMachine,
    private readonly finish: () => void,
  ) {
    super();
    this.#session = new AdapterSession(open, (name, body) => {
      const event = new Event(name, body);
      if (this.#held) this.#held.push(event);
      else this.sendEvent(event);
    });
  }

  receive(body: string | undefined): void {
    if (body === undefined) return this.#reject(0, 'its header has no usable Content-Length');
    let seq = 0;
    try {
      const message = new RequestArguments('a message', JSON.parse(body));
      seq = message.count('seq');
      // This adapter sends no requests, so it has no use for a response.
      if (message.string('type') === 'response') return;
      if (message.string('type') !== 'request') return this.#reject(seq, 'its type must be "request"');
      const command = message.string('command');
      this.dispatchRequest({ seq, type: 'request', command, arguments: message.get('arguments') });
    } catch (error) {
      this.#reject(seq, messageOf(error));
    }
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const response: DebugProtocol.Response = new Response(request);
    const held: Event[] = (this.#held = []);
    try {
      response.body = this.#session.handle(
        request.command,
        new RequestArguments('the arguments', request.arguments),
      );
      this.sendResponse(response);
    } catch (error) {
      // A hover or a watch fails often, and the editor shows why in its place.
      this.#fail(response, messageOf(error), request.command !== 'evaluate');
    }
    this.#held = undefined;
    for (const event of held) this.sendEvent(event);
    if (request.command === 'disconnect') this.finish();
  }

  #reject(seq: number, reason: string): void {
    const request: DebugProtocol.Request = { seq, type: 'request', command: '' };
    this.#fail(new Response(request), `the message is malformed: ${reason}`, true);
  }

  #fail(response: DebugProtocol.Response, reason: string, showUser: boolean): void {
    // Braces in a format name variables, and a reason may quote ASL that has them.
    const plain = !reason.includes('{');
    this.sendErrorResponse(response, {
      id: ERROR_ID,
      showUser,
      ...(plain ? { format: reason } : { format: '{_reason}', variables: { _reason: reason } }),
    });
  }
}
