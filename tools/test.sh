#!/bin/sh
# Runs every check once, two at a time, and ends with the totals.
set -u
cd "$(dirname "$0")/.." || exit 1
. tools/stages.sh
tarball=$1
# The caller has done the set-up and built the jar.
make="${MAKE:-make} --no-print-directory -o setup -o setup-vignettes -o setup-dev -o jar"

mkdir -p target
rm -rf java/target/surefire-reports target/check target/dist.done "$tarball"

# shellcheck disable=SC2086
{
  stage "Java linters" $make lint-java
  stage "JUnit" $make test-java
  count_junit
  stage "lintr" $make lint-r
  stage "Java example" sh tools/test-example.sh
  until [ -e target/dist.done ]; do
    kill -0 $$ 2>/dev/null || exit 1
    sleep 1
  done
  stage "install routes" sh tools/test-install.sh "$tarball"
} >target/beside.log 2>&1 &

# These stay in the foreground, since a background job ignores interrupts and the tests send some.
# shellcheck disable=SC2086
stage "source tarball" $make dist
: >target/dist.done
stage "R CMD check, with all of testthat" \
  env NOT_CRAN=true Rscript tools/check.R "$tarball" target/check
count_testthat target/check "testthat"

wait
cat target/beside.log
finish
