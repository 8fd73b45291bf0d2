#!/usr/bin/env bash
# Prints the path of the pinned golangci-lint, after building it into the cache if it is neither there nor on PATH.
set -euo pipefail
source "$(dirname "$0")/common.sh"

version=2.15.0
folder=$cache/golangci-lint-$version

if have golangci-lint && [[ $(golangci-lint version --short 2>/dev/null) == "$version" ]]; then
	command -v golangci-lint
	exit
fi
if [[ ! -x $folder/golangci-lint ]]; then
	say "building golangci-lint $version, which takes a few minutes once"
	GOBIN=$folder go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$version" >&2
fi
echo "$folder/golangci-lint"
