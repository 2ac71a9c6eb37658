import { useState } from 'preact/hooks';
import type { TreeNode } from '../worker/service.js';
import { settle, type PageSession } from './session.js';
import { Failure } from './widgets.js';

const VALUE_FORMS =
  'A value as ASL writes it: 0x1F, "text", Buffer () { 1, 2 }, Package () { 1 }, ToUUID ("…")';

function textsOf(form: HTMLFormElement): string[] {
  return Array.from(form.querySelectorAll('input'), ({ value }) => value.trim());
}

export function RunForm({ session, node: { path, method } }: { session: PageSession; node: TreeNode }) {
  const count = method?.argumentCount ?? 0;
  return (
    <form
      class="arguments"
      onSubmit={(event) => {
        event.preventDefault();
        void session.evaluate(path, textsOf(event.currentTarget));
      }}
    >
      {Array.from({ length: count }, (_, index) => (
        <label>
          <span class="mono dim">Arg{index}</span>
          <input class="mono" defaultValue="0" required spellcheck={false} title={VALUE_FORMS} />
        </label>
      ))}
      {count > 0 && <p class="dim small">{VALUE_FORMS}</p>}
      <button class="primary" disabled={session.run.progress !== undefined}>
        {method ? 'Run' : 'Read'}
      </button>
    </form>
  );
}

/** Stores a value in the machine. Without `path`, it also asks for the name. */
export function StoreForm(props: { session: PageSession; path?: string; suggestions?: readonly string[] }) {
  const { session, path, suggestions = [] } = props;
  const [error, setError] = useState<string>();
  return (
    <form
      class="store"
      onSubmit={(event) => {
        event.preventDefault();
        const [name = '', value = ''] = [...(path ? [path] : []), ...textsOf(event.currentTarget)];
        void settle(session.store(name, value)).then((task) => setError(task.error));
      }}
    >
      {!path && (
        <>
          <input
            class="mono wide"
            aria-label="Field"
            placeholder="Field"
            list="fields"
            required
            spellcheck={false}
          />
          <datalist id="fields">
            {suggestions.map((field) => (
              <option value={field} />
            ))}
          </datalist>
        </>
      )}
      <input
        class="mono"
        aria-label="Value"
        placeholder="Value"
        title={VALUE_FORMS}
        required
        spellcheck={false}
      />
      <button>Set</button>
      {error && <Failure text={error} />}
    </form>
  );
}
