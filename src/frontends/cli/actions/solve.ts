import { canonicalPath } from '../../../core/name.js';
import { runStepsAsync } from '../../../core/steps.js';
import { AmlError, findReferences, type Acpi } from '../../../index.js';
import { covering } from '../../../tools/solve/cover.js';
import type { SolveGoal, SolveProgress, Witness } from '../../../tools/solve/index.js';
import { solving } from '../../../tools/solve/solve.js';
import { MAX_SUGGESTIONS, suggestPaths } from '../../../tools/suggest.js';
import type { Output } from '../../text/output.js';
import { showCover, showSolution } from '../../text/solutions.js';
import type { MachineFlags } from '../boot/flags.js';
import { bootQuietly, startingMachine } from '../boot/machine.js';
import { refuseFlags, refusingTraces, type Refusals } from '../boot/refusals.js';
import { evalCommandLine, withMachineFlags } from '../boot/witness.js';
import type { SolveFlags } from '../commands/solve.js';
import { flagOf } from '../options/spec.js';
import type { CommandCall } from '../repl/command.js';
import type { Session } from '../repl/session.js';
import { EXIT } from '../terminal/output.js';
import { runWithProgress } from '../terminal/progress.js';
import { pathOf } from './refs.js';

type Request = SolveGoal | { readonly cover: string };

const GOALS = ['exists', 'present', 'reach', 'expression', 'cover'] as const;
const WHY_REFUSED = 'cannot go into a search, which boots copies of the machine';
const SCRIPTS: Refusals = { script: 'give one value with a preset or a mock' };
const REFUSED: Refusals = {
  ...SCRIPTS,
  query: "give what the query's method changes with --preset",
  ...refusingTraces('add it to the eval command that solve prints'),
};

export async function fromShell(
  files: readonly string[],
  options: SolveFlags & MachineFlags,
  out: Output,
): Promise<number> {
  const request = readRequest(options, (path) => path);
  refuseFlags(options, REFUSED, WHY_REFUSED);
  const isFound = await answer(
    { acpi: bootQuietly(files, options, out), files, flags: options },
    out,
    request,
  );
  return isFound ? EXIT.success : EXIT.evaluationFailed;
}

/** The session's machine has a history that `eval` would lack, so the search starts from the files again. */
export async function fromRepl(
  session: Session,
  { options, signal }: CommandCall<SolveFlags>,
): Promise<void> {
  const { files, presentFlags: flags, out } = session;
  const request = readRequest(options, (path) => pathOf(session, path));
  refuseFlags(flags, SCRIPTS, WHY_REFUSED);
  const silent = { ...out, print: () => undefined, warn: () => undefined };
  const { acpi } = await runStepsAsync(startingMachine(files, flags, silent), signal);
  await answer({ acpi, files, flags }, out, request, signal);
}

function readRequest(options: SolveFlags, resolve: (path: string) => string): Request {
  const { exists, present, reach, expression, gives, cover } = options;
  const misuse = (reason: string) => new AmlError('AE_BAD_PARAMETER', reason);
  const [first, second] = GOALS.filter((goal) => options[goal] !== undefined).map(flagOf);
  if (first && second) throw misuse(`${first} cannot go with ${second}; give one goal`);
  if (expression && gives !== undefined)
    return { evaluate: resolve(expression.path), args: expression.args, gives };
  if ((expression ?? gives) !== undefined)
    throw misuse('-e and --gives go together, as in -e _SB.LID0._LID --gives 0');
  if (exists !== undefined) return { exists: resolve(exists) };
  if (present !== undefined) return { present: resolve(present) };
  if (reach !== undefined) return { reach: /^\d|[+:]/.test(reach) ? reach : resolve(reach) };
  if (cover !== undefined) return { cover: resolve(cover) };
  throw misuse(
    'give a goal: --exists PATH, --present DEVICE, --reach LOCATION, -e EXPRESSION --gives VALUE, or --cover METHOD',
  );
}

/** Prints the answer, and gives whether it has a witness. */
async function answer(
  { acpi, files, flags }: { acpi: Acpi; files: readonly string[]; flags: MachineFlags },
  out: Output,
  request: Request,
  signal?: AbortSignal,
): Promise<boolean> {
  const commandFor = (witness: Witness) => evalCommandLine(files, witness);
  if ('cover' in request) {
    const { cases, ...rest } = await runWithProgress((show) => {
      const onProgress = ({ done, total }: SolveProgress) =>
        show('Covering the branches', `${done} of ${total}`);
      return covering(acpi, request.cover, { onProgress });
    }, signal);
    const whole = cases.map((each) => ({ ...each, witness: withMachineFlags(each.witness, flags) }));
    showCover(out, { cases: whole, ...rest }, commandFor);
    return cases.length > 0;
  }
  const solution = await runWithProgress((show) => {
    show('Booting a copy of the machine');
    return solving(acpi, request, { onProgress: ({ done }) => show('Searching', `run ${done + 1}`) });
  }, signal);
  const witness = solution.witness && withMachineFlags(solution.witness, flags);
  showSolution(out, { ...solution, witness }, commandFor);
  if (!witness) offerOtherPaths(acpi, out, request);
  return witness !== undefined;
}

/** A name that no table mentions is more likely mistyped than missing. */
function offerOtherPaths(acpi: Acpi, out: Output, goal: SolveGoal): void {
  if ('reach' in goal) return;
  const path = 'exists' in goal ? goal.exists : 'present' in goal ? goal.present : goal.evaluate;
  if (acpi.namespace.has(path) || findReferences(acpi, path, { direct: true }).length > 0) return;
  const meant = suggestPaths(acpi, canonicalPath(path)).slice(0, MAX_SUGGESTIONS);
  if (meant.length > 0) out.warn(`  Did you mean ${meant.map(out.colors.bold).join(' or ')}?`);
}
