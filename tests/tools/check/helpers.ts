import { check } from '../../../src/tools/check/index.js';
import { boot } from '../../../src/index.js';
import { compiled } from '../../support/asl.js';

/** Boots a DSDT and any SSDTs with these bodies. The compiler's own complaints are overruled. */
export function machineOf(bodies, options = {}) {
  const tables = [bodies].flat().map((body, index) => {
    const header = `"", "${index === 0 ? 'DSDT' : 'SSDT'}", 2, "TEST", "TABLE${index}", 1`;
    return compiled(`DefinitionBlock (${header}) {\n${body}\n}`, { force: true });
  });
  return boot(tables, options);
}

/** Gives the findings of one rule for a machine with these tables. */
export function findingsOf(rule, bodies, options = {}) {
  return check(machineOf(bodies, options)).filter((finding) => finding.rule === rule);
}
