#!/usr/bin/env bash
# Linters and type checkers for all but Java and C. Tests are linted, and not type-checked.
set -euo pipefail
settings=checks/pyproject.toml
ruff check --config $settings .
ruff format --config $settings --check .
git ls-files -z '*.py' ':!:*/test_*.py' ':!:*/conftest.py' | xargs -0 mypy --config-file $settings
git ls-files -z '*.sh' ngrc '*/ngrc' release checks/platforms .ci/run .ci/openmodelica bench/run |
  xargs -0 shellcheck
npm run --prefix scenarios --silent lint
