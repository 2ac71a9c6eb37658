import { closest } from '../suggest.js';

const MAX_SUGGESTIONS = 3;

/** The end of an error's message, or nothing when no candidate is close. Letter case does not count. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const byKey = new Map(Array.from(candidates, (candidate) => [candidate.toUpperCase(), candidate]));
  const meant = closest(word.toUpperCase(), [...byKey.keys()]).slice(0, MAX_SUGGESTIONS);
  return meant.length > 0 ? `; did you mean ${meant.map((key) => byKey.get(key)).join(' or ')}?` : '';
}
