#!/usr/bin/env bash
# Takes the released sources out of git's history, for the benchmark's feature `released`.
# Their manifests are committed, as Cargo reads those even when the feature is off.
set -euo pipefail

commit=fa5213c
cd "$(dirname "$0")/.."
git archive "$commit" pixel-layout/build.rs pixel-layout{,-core,-macros}/src |
  tar -x -C benches/released
