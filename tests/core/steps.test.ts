import { expect, test } from 'vitest';
import { pause, runSteps, runStepsAsync } from '../../src/core/steps.js';

test('a pause changes nothing in work that is not cancelled', async () => {
  function* work() {
    yield* pause();
    return 7;
  }
  expect(runSteps(work())).toBe(7);
  expect(await runStepsAsync(work(), new AbortController().signal)).toBe(7);
});

test('an event can cancel endless work at a pause, and the work unwinds', async () => {
  let unwound = false;
  function* endless() {
    try {
      for (;;) yield* pause();
    } finally {
      unwound = true;
    }
  }
  await expect(runStepsAsync(endless(), AbortSignal.timeout(5))).rejects.toMatchObject({
    code: 'AE_ABORT_METHOD',
  });
  expect(unwound).toBe(true);
});
