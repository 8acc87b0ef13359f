#!/bin/sh
# Runs every check once, two at a time, and ends with the totals.
set -u
cd "$(dirname "$0")/.." || exit 1
. tools/stages.sh
tarball=$1
# The caller has done the set-up and built the jar.
make="${MAKE:-make} --no-print-directory -o setup -o setup-vignettes -o setup-dev -o jar"

# together <first> <second>: the output of the second follows that of the first. The first stays in
# the foreground, since a background job ignores interrupts and the tests send some.
together() {
  "$2" >target/second.log 2>&1 &
  "$1"
  wait
  cat target/second.log
}

# shellcheck disable=SC2086
{
  build() {
    stage "source tarball" $make dist
  }

  lint_java() {
    stage "Java linters" $make lint-java
  }

  # Building the tarball has just run the vignettes on this R.
  check() {
    stage "R CMD check, with all of testthat" \
      env NOT_CRAN=true Rscript tools/check.R "$tarball" target/check --no-vignettes
    count_testthat target/check "testthat"
  }

  the_rest() {
    stage "JUnit" $make test-java
    count_junit
    stage "lintr" $make lint-r
    stage "install routes" sh tools/test-install.sh "$tarball"
    stage "Java example" sh tools/test-example.sh
  }
}

mkdir -p target
rm -rf java/target/surefire-reports target/check "$tarball"
together build lint_java
together check the_rest
finish
