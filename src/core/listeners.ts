import { checkFunction } from './arguments.js';

/** Callbacks of one kind, in the order they were added. Adding or removing one during a round is safe. */
export class Listeners<Callback> {
  all: readonly Callback[] = [];

  /** Returns the function that removes the callback again. */
  add(callback: Callback): () => void {
    checkFunction('a listener', callback);
    this.all = [...this.all, callback];
    let present = true;
    return () => {
      if (present) this.all = this.all.toSpliced(this.all.indexOf(callback), 1);
      present = false;
    };
  }
}
