#!/bin/sh
# Makes the first screen's sample files with the built command. Run it from the repository's root.
# Links refer to the files, so one that has been released is never replaced. `npm run pictures` makes the thumbnails.
set -eu

weakform() { node dist/cli/weakform.js "$@"; }
results=$(mktemp -d)
trap 'rm -r "$results"' EXIT
samples=public/samples

for name in flange heat-sink wake; do
  weakform run "tools/samples/$name.wf" --out "$results"
done

# Fewer digits keep the files small.
weakform geo "$results/flange-mesh.geo" -round 1e-5 -geo >"$samples/flange.geo"
weakform geo "$results/heat-sink-mesh.geo" -round 1e-5 -geo >"$samples/heat-sink-mesh.geo"
weakform field "$results/T.field" -round 1e-3 -text >"$samples/heat-sink.field"
weakform geo "$results/wake-mesh.geo" -round 1e-6 -geo >"$samples/wake-mesh.geo"
weakform branch "$results/wake.branch" -round 1e-3 -ndigit 4 -branch >"$samples/wake.branch"
