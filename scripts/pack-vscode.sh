#!/usr/bin/env bash
# Packs the VS Code extension, with the built command inside it, as acpi-aml.vsix.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

cp -r editors/vscode/. LICENSE dist "$stage"
rm -rf "$stage/dist/types"
cd "$stage"
# vsce is large and only this script needs it, so it is not a devDependency. Version 4 needs Node 22.
npx --yes @vscode/vsce@3.9.2 package --no-dependencies --allow-missing-repository --out "$project/acpi-aml.vsix"
