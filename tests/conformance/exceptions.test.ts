import { describe, expect, test } from 'vitest';
import { boot } from '../../src/index.js';
import { arg, call, local, method, name, op, ret, store, table, whileLoop } from '../support/aml.js';

const DIVIDE_BY_ZERO = op('Divide', 1, 0);

/** Every exception is resumed after, and noted in `seen`. */
function resuming(body, options = {}) {
  const seen = [];
  const onException = ({ code }) => {
    seen.push(code);
    return 'resume';
  };
  const acpi = boot(table([name('NUM', 7), body]), { strict: true, onException, ...options });
  return { acpi, seen };
}

const main = (...body) => method('MAIN', 0, body);
const failsWith = (code) => expect.objectContaining({ code });

describe('onException', () => {
  test('sees an exception once, where it arises, and by default lets it end the evaluation', () => {
    const acpi = boot(table([method('DEEP', 0, DIVIDE_BY_ZERO), main(call('DEEP'), ret(1))]));
    const seen = [];
    acpi.onException((error) => seen.push(error));
    expect(() => acpi.evaluate('MAIN')).toThrow(failsWith('AE_AML_DIVIDE_BY_ZERO'));
    expect(seen).toHaveLength(1);
    expect(seen[0].callChain).toHaveLength(2);
  });

  test('resumes after a failed statement, in the method that failed', () => {
    const { acpi, seen } = resuming([method('DEEP', 0, DIVIDE_BY_ZERO, ret(2)), main(ret(call('DEEP')))]);
    expect(acpi.evaluate('MAIN')).toBe(2n);
    expect(seen).toEqual(['AE_AML_DIVIDE_BY_ZERO']);
    expect(acpi.diagnostics).toEqual([]);
  });

  test('leaves a failed operator without a value, which fails its user and no operator beyond', () => {
    const { acpi, seen } = resuming(
      main(store(op('Add', op('Add', DIVIDE_BY_ZERO, 1), 1), 'NUM'), ret('NUM')),
    );
    expect(acpi.evaluate('MAIN')).toBe(7n);
    expect(seen).toEqual(['AE_AML_DIVIDE_BY_ZERO', 'AE_AML_NO_RETURN_VALUE']);
  });

  test('does not give a failed operator the value that it had on an earlier turn of a loop', () => {
    const turn = [op('Decrement', local(0)), op('Add', op('Divide', 10, local(0)), 'NUM', 'NUM')];
    const { acpi, seen } = resuming(main(store(2, local(0)), whileLoop(local(0), turn), ret('NUM')));
    expect(acpi.evaluate('MAIN')).toBe(17n);
    expect(seen).toEqual(['AE_AML_DIVIDE_BY_ZERO', 'AE_AML_NO_RETURN_VALUE']);
  });

  test('still runs the operands that follow a failed operator', () => {
    const { acpi } = resuming(main(op('Add', DIVIDE_BY_ZERO, op('Increment', 'NUM')), ret('NUM')));
    expect(acpi.evaluate('MAIN')).toBe(8n);
  });

  test('ends the statement at a name that is missing', () => {
    const { acpi, seen } = resuming(main(op('Add', 'NONE', op('Increment', 'NUM')), ret('NUM')));
    expect(acpi.evaluate('MAIN')).toBe(7n);
    expect(seen).toEqual(['AE_NOT_FOUND']);
  });

  test('resumes if any one listener asks, until that listener is stopped', () => {
    const acpi = boot(table(main(DIVIDE_BY_ZERO, ret(1))), { onException: () => undefined });
    const stop = acpi.onException(() => 'resume');
    expect(acpi.evaluate('MAIN')).toBe(1n);
    stop();
    expect(() => acpi.evaluate('MAIN')).toThrow(failsWith('AE_AML_DIVIDE_BY_ZERO'));
  });

  test('may evaluate AML before it answers', () => {
    const acpi = boot(
      table([name('CODE', 0), method('NOTE', 1, store(arg(0), 'CODE')), main(DIVIDE_BY_ZERO, ret('CODE'))]),
    );
    acpi.onException(({ status }) => {
      acpi.evaluate('NOTE', status);
      return 'resume';
    });
    expect(acpi.evaluate('MAIN')).toBe(0x300cn);
  });

  test('cannot resume past the step budget', () => {
    const { acpi, seen } = resuming(main(whileLoop(1)), { limits: { steps: 10_000 } });
    expect(() => acpi.evaluate('MAIN')).toThrow(/limits\.steps/);
    expect(seen).toEqual([]);
  });

  test('cannot keep a loop of failures running', () => {
    const { acpi } = resuming(main(whileLoop(1, DIVIDE_BY_ZERO)), { limits: { steps: 100_000 } });
    expect(() => acpi.evaluate('MAIN')).toThrow(/limits\.steps/);
  });

  test('cannot resume after a cancellation', async () => {
    const { acpi, seen } = resuming([op('Event', 'DONE'), main(op('Wait', 'DONE', 0xffff), store(1, 'NUM'))]);
    const controller = new AbortController();
    const run = acpi.evaluateAsync('MAIN', { signal: controller.signal });
    await new Promise(setImmediate);
    controller.abort();
    await expect(run).rejects.toThrow(/cancel/);
    expect(seen).toEqual([]);
    expect(acpi.evaluate('NUM')).toBe(7n);
  });
});
