import { expect } from 'vitest';
import { matchers, type AmlMatchers } from './matchers.js';

/** What vitest's own matchers give on this assertion. After `resolves` or `rejects`, it is a promise. */
type Outcome<Assertion> = Assertion extends { toBeNull(): infer Result } ? Result : unknown;

declare module 'vitest' {
  // The type parameters differ between vitest 4 and 5. Each has a default, so naming none merges with both.
  interface Matchers {
    toHaveAccesses(...args: Parameters<AmlMatchers['toHaveAccesses']>): Outcome<this>;
    toContainAccesses(...args: Parameters<AmlMatchers['toContainAccesses']>): Outcome<this>;
    toHaveFieldAccesses(...args: Parameters<AmlMatchers['toHaveFieldAccesses']>): Outcome<this>;
    toContainFieldAccesses(...args: Parameters<AmlMatchers['toContainFieldAccesses']>): Outcome<this>;
    toHaveNotified(...args: Parameters<AmlMatchers['toHaveNotified']>): Outcome<this>;
    toEqualAml(...args: Parameters<AmlMatchers['toEqualAml']>): Outcome<this>;
    toFailWith(...args: Parameters<AmlMatchers['toFailWith']>): Outcome<this>;
    toHaveNoFindings(...args: Parameters<AmlMatchers['toHaveNoFindings']>): Outcome<this>;
  }
}

expect.extend(matchers);
