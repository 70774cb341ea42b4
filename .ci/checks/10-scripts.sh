#!/usr/bin/env bash
# Linters for the Python and shell code, and the type checker for the Python that is no test.
set -euo pipefail
ruff check .
ruff format --check .
git ls-files -z '*.py' ':!:*/test_*.py' ':!:*/conftest.py' | xargs -0 mypy
git ls-files -z '*.sh' ngrc '*/ngrc' .ci/run .ci/openmodelica bench/run | xargs -0 shellcheck
