import { AmlError } from './error.js';
import { printable } from './text.js';

/** Reads the tokens of a line that a user has typed. White space between them is passed over, and patterns must be sticky. */
export class Scanner {
  position = 0;

  constructor(private readonly text: string) {}

  /** Gives the next token if it is this text or fits this pattern, and stays before it. */
  peek(token: string | RegExp): string | undefined {
    this.skipSpace();
    if (typeof token === 'string') return this.text.startsWith(token, this.position) ? token : undefined;
    const sticky = new RegExp(token);
    sticky.lastIndex = this.position;
    return sticky.exec(this.text)?.[0];
  }

  /** Like `peek`, but moves past the token. */
  take(token: string | RegExp): string | undefined {
    const found = this.peek(token);
    this.position += found?.length ?? 0;
    return found;
  }

  /** Like `take`, but fails if the token is not there. `wanted` names it in the message. */
  need(token: string | RegExp, wanted = `"${String(token)}"`): string {
    const found = this.take(token);
    if (found === undefined) throw this.error(wanted);
    return found;
  }

  error(wanted: string): AmlError {
    this.skipSpace();
    const rest = this.text.slice(this.position, this.position + 30);
    const found = rest === '' ? 'the end' : `"${printable(rest)}"`;
    return new AmlError(
      'AE_BAD_PARAMETER',
      `expected ${wanted} at column ${this.position + 1}, but found ${found}`,
    );
  }

  private skipSpace(): void {
    while (/\s/.test(this.text.charAt(this.position))) this.position++;
  }
}
