import { unlessAmlError } from '../../core/error.js';
import { END_TAG } from '../../parser/resource-template.js';
import { checkTemplate, decodeTemplate } from './decode.js';
import { hasMacro, macroOf } from './macros.js';
import type { Resource } from './resource.js';

const INDENT = '    ';

/**
 * Gives the lines inside `ResourceTemplate () { }`: a macro for each descriptor, and a closing brace after
 * each set of dependent ones. Gives `undefined` if no ASL would compile to exactly these bytes.
 */
export function formatResources(template: Uint8Array): string[] | undefined {
  checkTemplate(template);
  return formatNamedResources(template, []);
}

/** Like `formatResources`, with a name for each descriptor that has one. */
export function formatNamedResources(
  template: Uint8Array,
  names: readonly (string | undefined)[],
): string[] | undefined {
  const resources = expressibleResources(template);
  if (!resources) return undefined;
  const lines: string[] = [];
  let open = false;
  for (const [index, resource] of resources.entries()) {
    const macro = macroOf(resource, names[index]);
    const starts = startsDependent(resource);
    if (starts || resource.kind === 'EndDependentFn') {
      if (open) lines.push('}');
      lines.push(macro + (starts ? ' {' : ''));
      open = starts;
    } else lines.push((open ? INDENT : '') + macro);
  }
  return lines;
}

/** Decodes a template, or gives `undefined` if no ASL would compile to exactly these bytes. */
export function expressibleResources(template: Uint8Array): Resource[] | undefined {
  // Most buffers are no templates, and this spares them the cost of an error.
  if (template.at(-2) !== END_TAG) return undefined;
  return unlessAmlError(() => {
    const { resources, canonical } = decodeTemplate(template);
    return canonical && resources.every(hasMacro) && isBalanced(resources) ? resources : undefined;
  });
}

/** ASL cannot express dependent functions that end without starting, or that never end. */
function isBalanced(resources: readonly Resource[]): boolean {
  let open = false;
  for (const resource of resources) {
    if (startsDependent(resource)) open = true;
    else if (resource.kind === 'EndDependentFn') {
      if (!open) return false;
      open = false;
    }
  }
  return !open;
}

function startsDependent({ kind }: Resource): boolean {
  return kind === 'StartDependentFn' || kind === 'StartDependentFnNoPri';
}
