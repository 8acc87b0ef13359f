#!/bin/sh
# Runs R CMD check on a tarball under today's R and Java, with two testthat files at a time.
set -u
cd "$(dirname "$0")/.." || exit 1
. tools/stages.sh

rm -rf target/check-newest
stage "R CMD check on today's R, with all of testthat" \
  sh tools/newest.sh env NOT_CRAN=true TESTTHAT_PARALLEL=true TESTTHAT_CPUS=2 \
  Rscript tools/check.R "$1" target/check-newest
count_testthat target/check-newest "testthat on today's R"
finish
