import { badArgument, checkChoice, checkFunction, checkKeys, checkObject } from '../../core/arguments.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { checkSpace } from '../../core/spaces.js';
import { handlerProvider } from '../../events/regions/handler-channel.js';
import type { RegionHandler } from '../../events/regions/handler.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Node } from '../../namespace/node.js';
import { Container, Method, Region } from '../../namespace/objects.js';

export interface HandlerOptions {
  /** The handler serves the regions at and below this path. Default: the root. */
  readonly scope?: string;
  /** Whether to run `_REG` for the regions that now have a handler. Default: true once initialised. */
  readonly runReg?: boolean;
}

const HANDLER_KEYS = ['scope', 'runReg'];
const ACCESS_METHODS = ['read', 'write', 'transfer'];
const HANDLER_METHODS = ['activate', 'deactivate', ...ACCESS_METHODS];

/** Plugs the host's hardware into address spaces. */
export class RegionsView {
  readonly #kernel: Kernel;

  /** @internal */
  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Installs a handler. A region is served by the nearest handler above it, or else by its space's default. */
  install<Context = undefined>(
    space: number,
    handler: RegionHandler<Context>,
    options: HandlerOptions = {},
  ): void {
    checkKeys('the options', options, HANDLER_KEYS);
    this.#kernel.run('installing a handler', this.#install(space, handler, options));
  }

  async installAsync<Context = undefined>(
    space: number,
    handler: RegionHandler<Context>,
    options: HandlerOptions & Cancellable = {},
  ): Promise<void> {
    const signal = signalOf(options, HANDLER_KEYS);
    return this.#kernel.runAsync('installing a handler', this.#install(space, handler, options), { signal });
  }

  /** Removes a handler. If the scope is the root and has none installed, the space's default is removed. */
  remove(space: number, options: HandlerOptions = {}): void {
    checkKeys('the options', options, HANDLER_KEYS);
    this.#kernel.run('removing a handler', this.#remove(space, options));
  }

  async removeAsync(space: number, options: HandlerOptions & Cancellable = {}): Promise<void> {
    const signal = signalOf(options, HANDLER_KEYS);
    return this.#kernel.runAsync('removing a handler', this.#remove(space, options), { signal });
  }

  /** Runs `_REG` for those regions of a space that have a handler and have not been told. */
  runReg(space: number, options: Pick<HandlerOptions, 'scope'> = {}): void {
    checkKeys('the options', options, ['scope']);
    this.#kernel.run('_REG', this.#runReg(space, options));
  }

  async runRegAsync(space: number, options: Pick<HandlerOptions, 'scope'> & Cancellable = {}): Promise<void> {
    const signal = signalOf(options, ['scope']);
    return this.#kernel.runAsync('_REG', this.#runReg(space, options), { signal });
  }

  #install<Context>(
    space: number,
    handler: RegionHandler<Context>,
    options: HandlerOptions,
  ): Procedure<void> {
    checkHandler(handler);
    const { scope, announce } = this.#read(options);
    checkScope(scope);
    return this.#kernel.registration.install(
      checkSpace(space),
      scope,
      handlerProvider(handler, this.#kernel.diagnostics.report),
      announce,
    );
  }

  #remove(space: number, options: HandlerOptions): Procedure<void> {
    const { scope, announce } = this.#read(options);
    return this.#kernel.registration.remove(checkSpace(space), scope, announce);
  }

  #runReg(space: number, options: HandlerOptions): Procedure<void> {
    return this.#kernel.registration.announce(this.#read(options).scope.subtree(), checkSpace(space), true);
  }

  #read({ scope = '\\', runReg = this.#kernel.initialized }: HandlerOptions) {
    const announce = checkChoice('runReg', runReg, [true, false]);
    return { scope: this.#kernel.resolve(scope), announce };
  }
}

function checkScope({ object, path, firstChild }: Node): void {
  if (object instanceof Container || object instanceof Method || object instanceof Region || firstChild)
    return;
  throw new AmlError(
    'AE_BAD_PARAMETER',
    `${path} is not a region and cannot contain one, so a handler there would serve nothing`,
    { path },
  );
}

function checkHandler(handler: unknown): void {
  checkObject('the handler', handler);
  const given = HANDLER_METHODS.filter((method) => Reflect.get(handler, method) !== undefined);
  if (!given.some((method) => ACCESS_METHODS.includes(method)))
    throw badArgument('the handler', 'an object with read and write, or with transfer', handler);
  for (const method of given) checkFunction(`the handler's ${method}`, Reflect.get(handler, method));
}
