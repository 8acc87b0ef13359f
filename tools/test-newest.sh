#!/bin/sh
# Runs R CMD check on a tarball under today's R and Java.
set -u
cd "$(dirname "$0")/.." || exit 1
. tools/stages.sh

rm -rf target/check-newest
stage "R CMD check on today's R, with all of testthat" \
  sh tools/newest.sh env NOT_CRAN=true Rscript tools/check.R "$1" target/check-newest
count_testthat target/check-newest "testthat on today's R"
finish
