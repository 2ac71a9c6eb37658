import { checkFunction } from './arguments.js';

/** The switch that silences all the listeners of one machine, while the debugger repeats a run. */
export class Muting {
  on = false;
  /** The debugger's own listener, which goes on hearing. */
  except: unknown = undefined;
}

/**
 * Callbacks of one kind, in the order they were added. One may be added or removed while they are being
 * called.
 */
export class Listeners<Callback> {
  private added: readonly Callback[] = [];

  /** Each set must name its machine's switch. Only callbacks whose answers steer the run are never muted. */
  constructor(private readonly muting: Muting | 'never muted') {}

  /** Stand-ins take the places of muted callbacks, so that work which is done only for a listener is still done. */
  get all(): readonly Callback[] {
    const { added, muting } = this;
    if (muting === 'never muted' || !muting.on) return added;
    return added.map((one) => (one === muting.except ? one : (ignore as Callback)));
  }

  /** Returns the function that removes the callback again. */
  add(callback: Callback): () => void {
    checkFunction('a listener', callback);
    this.added = [...this.added, callback];
    let present = true;
    return () => {
      if (present) this.added = this.added.toSpliced(this.added.indexOf(callback), 1);
      present = false;
    };
  }
}

function ignore(): undefined {
  return undefined;
}
