#!/usr/bin/env bash
# Packs the project, installs it outside the checkout, and uses it there as a user would.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

npm pack --silent --pack-destination "$scratch" >/dev/null
npx publint --strict --level warning run "$scratch"/acpi-aml-*.tgz

cd "$scratch"
echo '{ "type": "module", "private": true }' >package.json
npm install --silent --prefer-offline --no-audit --no-fund ./acpi-aml-*.tgz

expect() { [ "$2" = "$1" ] || { echo "expected $1, got $2" >&2; exit 1; }; }
sample=node_modules/acpi-aml/dist/sample
use="console.log(String(boot(readInput('$sample')).evaluate('_TZ.TZ0._TMP')))"
expect 2982 "$(node --input-type=module -e "import { boot } from 'acpi-aml'; import { readInput } from 'acpi-aml/node'; $use")"
expect 2982 "$(node --no-warnings --input-type=commonjs -e "const { boot } = require('acpi-aml'), { readInput } = require('acpi-aml/node'); $use")"
expect 0xBA6 "$(npx acpi-aml eval "$sample" -e '\_TZ.TZ0._TMP')"
echo "the packed package works (from $project)"
