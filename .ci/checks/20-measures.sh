#!/bin/sh
# The measures agree with SciPy and nolds.
set -eu
pytest -q checks/test_measures.py
