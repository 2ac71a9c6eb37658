// The place in the page is kept in the URL's fragment, so the browser's history and links work.
import { useEffect, useState } from 'preact/hooks';
import { hex } from '../../../core/text.js';
import type { CallSite } from '../../../index.js';
import type { CodeTarget } from '../worker/locate.js';

export const VIEWS = ['code', 'devices', 'registers', 'findings', 'boot'] as const;

export interface PageRoute extends CodeTarget {
  readonly view: (typeof VIEWS)[number];
  /** The number of the finding that led here. */
  readonly finding?: number | undefined;
}

function currentRoute(): PageRoute {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const text = (name: string) => parameters.get(name) ?? undefined;
  const number = (name: string) =>
    /^(0x[\da-f]+|\d+)$/i.test(text(name) ?? '') ? Number(text(name)) : undefined;
  const path = text('path');
  return {
    view: VIEWS.find((view) => view === text('view')) ?? 'code',
    path: path === undefined ? undefined : `\\${path.replace(/^\\/, '').toUpperCase()}`,
    table: text('table'),
    offset: number('offset'),
    line: number('line'),
    finding: number('finding'),
  };
}

export function linkTo({ view, path, table, offset, line, finding }: PageRoute): string {
  const parts = { view, path: path?.slice(1), table, offset: offset && hex(offset), line, finding };
  const given = Object.entries(parts).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, `${value}`]],
  );
  return `#${new URLSearchParams(given).toString()}`;
}

export function siteRoute(site: CallSite | undefined, path?: string): PageRoute {
  return { view: 'code', path, table: site?.table, offset: site?.offset };
}

export function go(route: PageRoute): void {
  // A link to the current place still brings it back into view.
  if (location.hash === linkTo(route)) dispatchEvent(new HashChangeEvent('hashchange'));
  else location.hash = linkTo(route);
}

/** Changes where Back will return to, without moving now. */
export function remember(route: PageRoute): void {
  history.replaceState(null, '', linkTo(route));
}

export function useRoute(): PageRoute {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = () => setRoute(currentRoute());
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  return route;
}
