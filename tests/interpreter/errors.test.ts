import { describe, expect, test } from 'vitest';
import { AmlError, boot, type AcpiOptions } from '../../src/index.js';
import {
  arg,
  buffer,
  call,
  device,
  field,
  ifThen,
  local,
  method,
  name,
  op,
  pkg,
  region,
  ret,
  store,
  table,
  whileLoop,
  type Term,
} from '../support/aml.js';

function errorOf(tables: Uint8Array[], options?: AcpiOptions): AmlError {
  try {
    boot(tables, options).evaluate('MAIN');
  } catch (error) {
    if (error instanceof AmlError) return error;
    throw error;
  }
  throw new Error('it did not fail');
}

const offsetOf = (bytes: Uint8Array, statement: Uint8Array) => Buffer.from(bytes).indexOf(statement);

describe('the call chain', () => {
  const divide = ret(op('Divide', 7, arg(0)));
  const inner = store(call('DEV.DIV', 0), local(0));
  const ssdt = table(device('DEV', method('DIV', 1, op('Noop'), divide)), { signature: 'SSDT' });

  test('gives method, table and the offset of the statement, innermost first', () => {
    const dsdt = table(method('MAIN', 0, op('Noop'), ifThen(1, op('Store', call('\\DEV.DIV', 0), local(0)))));
    const error = errorOf([dsdt, ssdt]);
    expect(error.callChain).toEqual([
      { path: '\\DEV.DIV', table: 'SSDT1', offset: offsetOf(ssdt, divide) },
      { path: '\\MAIN', table: 'DSDT', offset: offsetOf(dsdt, store(call('\\DEV.DIV', 0), local(0))) },
    ]);
    expect(error.message).toBe('AE_AML_DIVIDE_BY_ZERO: 0x7 is divided by zero (in \\DEV.DIV at SSDT1+0x33)');
    expect(error.stack).toContain(error.message);
  });

  test('names a table that AML has loaded', () => {
    const loaded = table(inner, { signature: 'SSDT' });
    const acpi = boot([table([name('TBL', buffer(loaded)), method('MAIN', 0, op('Load', 'TBL'))]), ssdt]);
    acpi.evaluate('MAIN');
    expect(acpi.diagnostics).toHaveLength(1);
    expect(acpi.diagnostics[0]?.callChain.slice(0, 2)).toMatchObject([
      { path: '\\DEV.DIV' },
      { path: '\\', table: 'SSDT2', offset: 36 },
    ]);
  });

  test('names the open scope outside any method', () => {
    const statement = store(1, 'NONE');
    const dsdt = table(device('DEV', statement));
    expect(boot(dsdt).diagnostics).toMatchObject([
      {
        code: 'AE_NOT_FOUND',
        callChain: [{ path: '\\DEV', table: 'DSDT', offset: offsetOf(dsdt, statement) }],
      },
    ]);
  });

  test('is empty when no AML ran', () => {
    expect(errorOf([table([])])).toMatchObject({
      message: 'AE_NOT_FOUND: \\MAIN does not exist',
      callChain: [],
    });
  });
});

describe('a message names what is at fault', () => {
  const objects = [
    name('PKG', pkg(1, 'GONE')),
    name('BUF', buffer([1, 2])),
    device('DEV'),
    op('Mutex', 'MTX', 0),
    region('REG', 'SystemIO', 0, 1),
    field('REG', [
      ['BUSY', 8],
      ['FAR', 8],
    ]),
    method('VOID', 0),
  ];

  test.each<[Term, string, string]>([
    [ret('NONE'), 'AE_NOT_FOUND', 'NONE does not exist in \\MAIN or any scope above it'],
    [ret(call('\\DEV.NONE', 1, 2)), 'AE_NOT_FOUND', '\\DEV.NONE does not exist'],
    [op('Add', 1, 'PKG'), 'AE_AML_OPERAND_TYPE', 'but PKG is a Package'],
    [op('Add', local(3), 1), 'AE_AML_UNINITIALIZED_LOCAL', 'Local3 is read before it is set'],
    [op('Add', arg(2), 1), 'AE_AML_UNINITIALIZED_ARG', 'Arg2 is read, but was not passed'],
    [op('Add', 'VOID', 1), 'AE_AML_NO_RETURN_VALUE', 'the result of VOID is used'],
    [op('Index', 'BUF', 2), 'AE_AML_BUFFER_LIMIT', 'index 2 is past the end of BUF, a Buffer of 2 bytes'],
    [op('DerefOf', op('Index', 'PKG', 1)), 'AE_AML_UNINITIALIZED_ELEMENT', '\\GONE does not exist'],
    [op('CreateWordField', 'BUF', 1, 'WORD'), 'AE_AML_BUFFER_LIMIT', 'WORD (16 bits at bit 8)'],
    [store(1, 'DEV'), 'AE_AML_TARGET_TYPE', 'cannot be stored to \\DEV, which is a Device'],
    [ret('FAR'), 'AE_AML_REGION_LIMIT', '\\FAR needs 1 byte at offset 0x1 of \\REG'],
    [op('Release', 'MTX'), 'AE_AML_MUTEX_NOT_ACQUIRED', '\\MTX cannot be released'],
    [op('Signal', 'MTX'), 'AE_AML_OPERAND_TYPE', 'Signal needs an Event, but MTX is a Mutex'],
    [name('\\BUF', 1), 'AE_ALREADY_EXISTS', '\\BUF already exists, declared in DSDT'],
    [
      whileLoop(op('LNot', 'BUSY')),
      'AE_AML_LOOP_TIMEOUT',
      'polling \\BUSY, which stays 0x0; limits.loopTime is 10',
    ],
    ['MAIN', 'AE_AML_METHOD_LIMIT', '\\MAIN is called too deeply; limits.callDepth is 256'],
    [buffer([], 2 ** 30), 'AE_NO_MEMORY', 'a buffer of 1073741824 bytes is too large; limits.objectSize'],
  ])('%#: $1', (statement, code, text) => {
    const error = errorOf([table([objects, method('MAIN', 0, statement)])], {
      strict: true,
      limits: { loopTime: 10 },
    });
    expect(error.message).toContain(text);
    expect(error.code).toBe(code);
    expect(error.callChain[0]?.path).toBe('\\MAIN');
  });
});
