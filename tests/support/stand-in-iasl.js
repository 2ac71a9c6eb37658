#!/usr/bin/env node
// Answers the product's call of iasl from the compiled copies. It ignores the flags, and overrules errors.
import { readFileSync, writeFileSync } from 'node:fs';
import { compiledCopy } from './compiled.js';

const { argv } = process;
writeFileSync(argv[argv.indexOf('-p') + 1], compiledCopy(readFileSync(argv.at(-1), 'utf8'), true));
