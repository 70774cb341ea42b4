#!/bin/sh
# Controllers of every kind, as plain C on an emulated Cortex-M7. The tests have made them.
set -eu
reactor=scenarios/target/shared-runs/reactor
[ -d $reactor ] || ./ngrc run reactor --out $reactor
cases=fmu-export/target/runtime-cases
python checks/embedded.py $reactor "$NGRC_RUN" $cases/filtered $cases/live $cases/foreseeing
