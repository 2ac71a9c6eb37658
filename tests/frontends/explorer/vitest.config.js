import { defineConfig } from 'vitest/config';

// These tests need Chromium, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ['tests/frontends/explorer/*.browser.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
