#!/bin/sh
# Prettier, ESLint and tsc on the web view's code.
set -eu
npm run --silent lint
