import { createInterface, type Interface } from 'node:readline';
import { complete } from './completion.js';
import { HISTORY_SIZE, readHistory, remember } from './history.js';
import { runLine } from './line.js';
import type { Session } from './session.js';

/** The dialogue with a person: a prompt, line editing, and Ctrl-C. */
export class Terminal {
  readonly #session: Session;
  /** With the results sent to a file or a pipe, the prompt must still reach the screen. */
  readonly #screen = process.stdout.isTTY ? process.stdout : process.stderr;
  readonly #editor: Interface;
  /** Lines that were pasted, or typed while another ran. */
  readonly #waiting: string[] = [];
  #wake: (() => void) | undefined;
  #running: AbortController | undefined;
  #closed = false;

  constructor(session: Session) {
    this.#session = session;
    this.#editor = createInterface({
      input: process.stdin,
      output: this.#screen,
      completer: (line: string) => complete(session, line),
      history: readHistory(),
      historySize: HISTORY_SIZE,
      removeHistoryDuplicates: true,
    });
    this.#editor.on('line', (line) => {
      remember(line);
      this.#waiting.push(line);
      this.#wake?.();
    });
    this.#editor.on('close', () => {
      this.#closed = true;
      this.#wake?.();
    });
    this.#editor.on('SIGINT', this.#interrupt);
    // After Ctrl-Z and `fg`, readline leaves the input paused.
    this.#editor.on('SIGCONT', () => this.#editor.resume());
  }

  async run(): Promise<void> {
    // Ctrl-C comes as a signal when readline does not have the keyboard.
    process.on('SIGINT', this.#interrupt);
    try {
      while (!this.#session.ended) {
        const line = await this.#nextLine();
        if (line === undefined) return void this.#screen.write('\n');
        this.#running = new AbortController();
        await runLine(this.#session, line, this.#running.signal);
        this.#running = undefined;
      }
    } finally {
      process.off('SIGINT', this.#interrupt);
      this.#editor.close();
    }
  }

  async #nextLine(): Promise<string | undefined> {
    if (this.#waiting.length === 0 && !this.#closed) {
      this.#prompt();
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    return this.#waiting.shift();
  }

  #prompt(): void {
    const { scope, out, debugging } = this.#session;
    this.#editor.setPrompt(`${debugging.isStopped ? '(stopped) ' : ''}${out.colors.cyan(scope.path)}> `);
    this.#editor.prompt(true);
  }

  readonly #interrupt = (signal?: NodeJS.Signals): void => {
    const wasEmpty = this.#editor.line === '';
    this.#waiting.length = 0;
    if (!wasEmpty && !this.#closed) {
      this.#editor.write(null, { ctrl: true, name: 'e' });
      this.#editor.write(null, { ctrl: true, name: 'u' });
    }
    if (this.#running) {
      // A terminal that sends the signal has echoed the key itself.
      this.#screen.write(signal ? '\n' : '^C\n');
      this.#running.abort();
    } else if (wasEmpty) {
      this.#screen.write('\n(To leave, press Ctrl-D or type exit.)\n');
      this.#prompt();
    }
  };
}
