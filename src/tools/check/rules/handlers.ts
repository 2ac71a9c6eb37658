import { AmlError, type Diagnostic } from '../../../core/error.js';
import { lastName, parentOf } from '../../../core/paths.js';
import { Space } from '../../../core/spaces.js';
import { decodeIds } from '../../../events/devices.js';
import { noHandler } from '../../../events/regions/dispatch.js';
import { usableEcdt } from '../../../machine/boot/initialize.js';
import { HANDLER_DEVICES, missingAtLoad } from '../../../machine/boot/linux-handlers.js';
import { partsOfMessage } from '../../../machine/faults/diagnostics.js';
import { Region } from '../../../namespace/objects.js';
import { OPCODES } from '../../../parser/opcodes.js';
import type { RuleContext } from '../context.js';
import { earlyAccesses } from '../early-accesses.js';
import type { CheckedMachine } from '../machine.js';
import type { RuleFault } from '../proposal.js';
import { family } from '../rule.js';
import { byAssumptions, type CheckRun } from '../runs.js';
import { isNeverThere } from './required-objects.js';

/** It has a copy of its own, so that a missing handler does not hide the code behind it from the other rules. */
export const handlers = family({
  rules: {
    'region-no-handler': { severity: 'error', summary: 'a region is used while Linux has no handler for it' },
  },

  conclude(runs, context) {
    const machine = context.kernel.options.linuxHandlers
      ? context.machine
      : context.bootCopy({ linuxHandlers: true });
    const { dispatch, interpreter } = machine.kernel;
    // A device that only an unknown setting hides is likely to be there, and then its handler comes.
    const isInDoubt = (space: number) =>
      runs.some(
        ({ name, path, result }) =>
          (name === '_HID' || name === '_CID') &&
          decodeIds(result).some((id) => HANDLER_DEVICES[space]?.includes(id)) &&
          presenceAt(path, runs) === 'unknown',
      );
    const doubtful = new Set([...dispatch.missing.keys()].filter(isInDoubt));

    for (const diagnostic of machine.diagnostics) {
      const fault = describe(diagnostic, machine, context);
      const isLate = lastName(diagnostic.callChain.at(-1)?.path ?? '') === '_REG';
      if (fault && !(isLate && doubtful.has(fault.space)))
        context.report('region-no-handler', { ...fault, diagnostic });
    }

    const early = missingAtLoad();
    if (usableEcdt(machine.kernel)) early.delete(Space.EmbeddedControl);
    for (const { statement, region, space } of earlyAccesses(context)) {
      const missing = early.get(space);
      if (!missing) continue;
      const { code, reason } = noHandler(space, region.path, missing);
      const fault = { path: region.path, code, statement, machine, doubt: doubtOf(space, machine) };
      const message = `${reason}; an _INI needs it`;
      if (!context.proposalsAt(context.program.siteOf(statement)).some((other) => other.code === code))
        context.report('region-no-handler', { ...fault, message, phase: 'initialize' });
    }

    const unserved = interpreter.namespace.root.subtree(
      (node) =>
        node.object instanceof Region &&
        !doubtful.has(node.object.space) &&
        !dispatch.serves(node, node.object.space),
    );
    if (unserved.length === 0) return;
    for (const call of runs.toSorted(byAssumptions)) {
      // Linux runs `_INI` only in the boot, and `_REG` only once there is a handler.
      if (call.name === '_INI' || call.name === '_REG') continue;
      if (machine.acpi.namespace.get(call.path)?.type !== 'Method') continue;
      const run = machine.run(call);
      const fault = run.error && describe(run.error, machine, context);
      if (!fault || doubtful.has(fault.space)) continue;
      if (call.name === '_STA' || presenceAt(call.path, runs) !== 'absent')
        context.report('region-no-handler', { ...fault, run });
    }
  },
});

/** Gives nothing for a failure that is not for want of a handler. */
function describe(
  failure: AmlError | Diagnostic,
  machine: CheckedMachine,
  context: RuleContext,
): (RuleFault & { readonly space: number }) | undefined {
  const { code, path, callChain } = failure;
  const [site] = callChain;
  if (code !== 'AE_NOT_EXIST' || path === undefined || !site) return undefined;
  // A method's own region is gone by now, so the tables are asked.
  const region = context.declarationOf(path)?.root;
  if (region?.opcode !== OPCODES.OperationRegion) return undefined;
  const space = region.immediate(1);
  const { reason } = failure instanceof AmlError ? failure : partsOfMessage(failure);
  const isAtLoad = 'phase' in failure && failure.phase === 'load';
  return {
    ...{ path, code, site, space, machine },
    message: isAtLoad ? reason : `${reason}; ${(callChain.at(-1) ?? site).path} needs it`,
    doubt: isAtLoad ? undefined : doubtOf(space, machine),
  };
}

/** Without a FADT, the input is only a part of a machine's tables. */
function doubtOf(space: number, { kernel }: CheckedMachine): string | undefined {
  if (space !== Space.EmbeddedControl || kernel.tables.find('FACP')) return undefined;
  return 'the machine may have an ECDT that is not among these tables';
}

/** What the `_STA` of the object's device, and of those above it, gave. */
function presenceAt(path: string, runs: readonly CheckRun[]): 'present' | 'absent' | 'unknown' {
  const statuses = runs.filter((run) => run.name === '_STA' && path.startsWith(`${parentOf(run.path)}.`));
  if (statuses.some(isNeverThere)) return 'absent';
  return statuses.some(({ dependsOn }) => dependsOn.length > 0) ? 'unknown' : 'present';
}
