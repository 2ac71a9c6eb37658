// This folder is a program that was written against the release at commit b4a3253, and must keep working.
// Do not adapt it to a change. It covers what that release added to the one in the folder above.
// Its results leave out sentences, since wording is not promised.
import { checkerFor, dataFile } from '../recorded.js';

export { TABLES } from '../recorded.js';
export const FAULTY = dataFile('b4a3253/faulty.aml');
export const check = checkerFor('b4a3253/results.json');
export const LOG =
  'ACPI BIOS Error (bug): Could not resolve symbol [\\_GPE._L01.GONE], AE_NOT_FOUND (20230628/psargs-330)\n';
