#!/bin/sh
# Other hosts run the controller, its C runs under sanitizers and Wine, and the measures agree with
# SciPy and nolds.
set -eu
pytest -q checks
