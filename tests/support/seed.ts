import fc from 'fast-check';

fc.configureGlobal({ seed: 0xac91, numRuns: 200 });
