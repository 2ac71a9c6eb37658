import { describe, expect, test } from 'vitest';
import { runSteps } from '../../../src/core/steps.js';
import { Acpi, boot } from '../../../src/index.js';
import { Search } from '../../../src/machine/search/search.js';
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
  string,
  whileLoop,
} from '../../support/aml.js';
import { dsdt, equals } from '../../support/settings.js';

const element = (list, index) => op('DerefOf', op('Index', list, index));
const main = (before, predicate) => method('MAIN', 0, before, ifThen(predicate, ret(1)), ret(0));
const atBoot = (...body) => device('DEV0', method('_INI', 0, ...body));
const fields = (...units) => [region('MORE', 'SystemMemory', 0x90000, 0x20000), field('MORE', units)];
const ask = (body, options) =>
  runSteps(
    new Search(Acpi.partsOf(boot(dsdt(body), options))).find({
      calls: [{ path: '\\MAIN', expects: { value: 1 } }],
      constants: true,
    }),
  );

describe('a setting is found that acts', () => {
  const [isFive, list] = [equals('MODE', 5), name('LIST', pkg(0, pkg(0)))];
  const setter = method('SET', 1, ifThen(isFive, store(1, op('Index', arg(0), 0))));
  const counting = (exit) => [
    name('SEEN', 0),
    atBoot(store(0, local(0)), whileLoop(op('LLess', op('Increment', local(0)), 3), exit, store(1, 'SEEN'))),
    main([], op('LNot', 'SEEN')),
  ];

  test.each(
    Object.entries({
      'through ToString': main([], equals(op('ToString', op('ToBuffer', 'MODE'), 4), string('A'))),
      'as the size of a buffer with a longer list': main(
        store(buffer([1, 2], 'MODE'), local(0)),
        equals(op('SizeOf', local(0)), 7),
      ),
      'through CopyObject': [name('COPY', 0), main(op('CopyObject', 'MODE', 'COPY'), equals('COPY', 5))],
      'through a reference': main(store(op('RefOf', 'MODE'), local(0)), equals(op('DerefOf', local(0)), 5)),
      'through a Break in the boot': counting(ifThen(isFive, op('Break'))),
      'through a Continue in the boot': counting(ifThen(isFive, op('Continue'))),
      'on a package that the boot passes on': [
        [list, setter, method('PASS', 1, call('SET', arg(0)))],
        [atBoot(call('PASS', 'LIST')), main([], element('LIST', 0))],
      ],
      'on an inner package': [
        [list, atBoot(ifThen(isFive, store(1, op('Index', element('LIST', 1), 0))))],
        main([], element(element('LIST', 1), 0)),
      ],
      'on a reference that the boot passes on': [
        [name('SEEN', 0), method('SET', 1, ifThen(isFive, store(1, arg(0))))],
        [atBoot(call('SET', op('RefOf', 'SEEN'))), main([], 'SEEN')],
      ],
      'on an alias': [
        [name('SEEN', 0), op('Alias', 'SEEN', 'ALSO')],
        [atBoot(ifThen(isFive, store(1, 'ALSO'))), main([], 'SEEN')],
      ],
      'on the call of a method with a reserved name': [
        [name('SEEN', 0), method('_PS0', 0, store(1, 'SEEN'))],
        [atBoot(ifThen(isFive, call('_PS0'))), main([], 'SEEN')],
      ],
    }),
  )('%s', (_, body) => expect(ask(body).outcome).toBe('found'));
});

describe('a goal is not called impossible if it depends on', () => {
  const wide = ['WID0', 'WID1', 'WID2', 'WID3', 'WID4', 'WID5'];
  test.each(
    Object.entries({
      'the time': main([], op('LGreater', op('Timer'), 2 ** 40)),
      'a string that is taken as a number': main([], equals(op('And', 'MODE', string('1F')), 5)),
      'the size of joined buffers': main(
        store(op('Concatenate', buffer([], 'MODE'), buffer([1])), local(0)),
        equals(op('SizeOf', local(0)), 7),
      ),
      'many wide fields': [
        fields(...wide.map((unit) => [unit, 2048])),
        main(
          [],
          wide.map((unit, i) => op('LNot', equals(unit, wide.at(i - 1)))).reduce((a, b) => op('LAnd', a, b)),
        ),
      ],
      'a huge field': [
        fields(['HUGE', 0x80000]),
        main(store('HUGE', local(0)), equals(element(local(0), 1000), 5)),
      ],
    }),
  )('%s', (_, body) => expect(['found', 'unknown']).toContain(ask(body).outcome));
});

describe('fields that share their bits', () => {
  const twins = [fields(['ONE', 8]), field('MORE', [['TWO', 8]])];

  test('are not given values that contradict each other', () => {
    const body = [twins, main([], op('LAnd', equals('ONE', 1), equals('TWO', 2)))];
    expect(ask(body).outcome).not.toBe('found');
  });

  test('keep what the user has preset', () => {
    expect(ask([twins, main([], equals('TWO', 2))], { presets: { ONE: 1 } }).outcome).not.toBe('found');
  });
});
