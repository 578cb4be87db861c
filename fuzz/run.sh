#!/usr/bin/env bash
# Fuzzes readers with AFL++, one after another, and fails if it finds a crash or a hang. See README.md beside this file.
set -euo pipefail
[ $# -ge 2 ] || { echo "Usage: fuzz/run.sh SECONDS TARGET..." >&2; exit 2; }
seconds=$1
shift
cd "$(dirname "$0")/.."
work=artifacts/fuzz

# Instrumenting rewrites the assembly, so it works on a fresh copy of the build.
[ -x $work/tools/sharpfuzz ] || dotnet tool install SharpFuzz.CommandLine --version 2.3.0 --tool-path $work/tools
rm -rf $work/bin
dotnet build fuzz/CellMatch.Fuzz --output $work/bin --verbosity quiet
DOTNET_ROLL_FORWARD=Major $work/tools/sharpfuzz $work/bin/CellMatch.Formats.dll

# The binary check looks for a C compiler's instrumentation. The other two are advice on tuning the machine.
export AFL_SKIP_BIN_CHECK=1 AFL_SKIP_CPUFREQ=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 AFL_NO_AFFINITY=1
export DOTNET_GCHeapHardLimit=0x40000000
for target in "$@"; do
  rm -rf "${work:?}/$target"
  mkdir -p "$work/$target/seeds" "$work/$target/scratch"
  dotnet $work/bin/CellMatch.Fuzz.dll seeds "$target" tests/CellMatch.Formats.Tests/Fixtures | while read -r seed; do cp "$seed" "$work/$target/seeds"; done
  afl-fuzz -i "$work/$target/seeds" -o "$work/$target" -t 10000 -m none -V "$seconds" -- \
    dotnet $work/bin/CellMatch.Fuzz.dll afl "$target" "$work/$target/scratch"
done

# Prints the findings, if any.
! for target in "$@"; do find "$work/$target/default/"{crashes,hangs} -name 'id*'; done | grep .
