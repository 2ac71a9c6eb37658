#!/usr/bin/env node
// Node's compile cache (since 22.8) serves only the modules that are loaded after it is turned on.
// So this file turns it on, and then loads the command.
import module from 'node:module';

(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
void import('./main.js');
