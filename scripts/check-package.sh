#!/usr/bin/env bash
# Packs the project and installs it outside the checkout. There it runs the command, the examples and the
# code in the docs, as a user would.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

npm pack --silent --pack-destination "$scratch" >/dev/null
npx publint --strict --level warning run "$scratch"/acpi-aml-*.tgz
tools=$(node -p "['vitest', 'tsx', 'typescript', '@types/node'].map((name) =>
  name + '@' + require('./package-lock.json').packages['node_modules/' + name].version).join(' ')")

cd "$scratch"
echo '{ "type": "module", "private": true }' >package.json
# shellcheck disable=SC2086
npm install --silent --prefer-offline --no-audit --no-fund ./acpi-aml-*.tgz $tools
export XDG_CACHE_HOME=$scratch/cache

expect() { [ "$2" = "$1" ] || { echo "expected $1, got $2" >&2; exit 1; }; }
expect 0xBA6 "$(npx acpi-aml eval --sample -e '\_TZ.TZ0._TMP' | cut -d' ' -f1)"
expect 2982 "$(node --no-warnings --input-type=commonjs -e "
  const { readInput, sampleMachine } = require('acpi-aml/node');
  console.log(String(require('acpi-aml').boot(readInput(sampleMachine())).evaluate('_TZ.TZ0._TMP')))")"

cp -r "$project/examples" .
node "$project/scripts/extract-docs.js" docs
npx tsc --noEmit --strict --skipLibCheck --target es2022 --module nodenext --types node examples/*/*.ts docs/*.ts
npx vitest run
node --test examples/testing/inline.node-test.js
for program in examples/embedding/main.ts docs/*.ts; do
  [[ $program = *.test.ts ]] || node --import tsx "$program" >/dev/null || { echo "$program failed" >&2; exit 1; }
done
echo "The packed package, its examples and the code in its docs work."
