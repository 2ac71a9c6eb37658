import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** From top to bottom. A room imports only from the rows below its own. */
const ROOMS = [
  ['cli/'],
  ['testing/'],
  ['node/'],
  ['pfru/', 'apei/'],
  ['index.ts'],
  ['disassembler/'],
  ['resources/'],
  ['acpi.ts'],
  ['facade/'],
  ['events/'],
  ['interpreter/'],
  ['namespace/'],
  ['tables/'],
  ['parser/'],
  ['hardware/'],
  ['core/'],
];
const MAY_USE_NODE = ['cli/', 'node/'];
const MAY_USE_PACKAGES = [...MAY_USE_NODE, 'testing/'];

const roomRules = ROOMS.flatMap((row, level) =>
  row.map((room) => {
    const closed = [...ROOMS.slice(0, level).flat(), ...row.filter((other) => other !== room)];
    const patterns = closed.map((other) => ({
      regex: `^${room.endsWith('/') ? '(\\.\\./)+' : '\\./'}${other.replace('.ts', '\\.js')}`,
      message: `${room} may not import ${other}: imports point down (docs/architecture.md).`,
    }));
    const inBrowser = !MAY_USE_NODE.includes(room);
    if (inBrowser) patterns.push({ regex: '^node:', message: 'Only node/ and cli/ may use Node.' });
    if (!MAY_USE_PACKAGES.includes(room)) {
      patterns.push({ regex: '^[^.]', message: 'The library has no runtime dependency.' });
    }
    return {
      files: [room.endsWith('/') ? `src/${room}**` : `src/${room}`],
      rules: {
        'no-restricted-imports': ['error', { patterns }],
        'no-restricted-globals': ['error', ...(inBrowser ? ['Buffer', 'process', 'setImmediate'] : [])],
      },
    };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-eval': 'error', 'no-new-func': 'error' } },
  {
    files: ['src/**'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
    },
  },
  roomRules,
);
