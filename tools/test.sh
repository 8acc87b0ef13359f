#!/bin/sh
# Runs every check once, goes on after a failure, and ends with the totals. JUnit's tests and
# testthat's expectations count one each, and so does every other stage.
set -u
cd "$(dirname "$0")/.." || exit 1
tarball=$1
make="${MAKE:-make} --no-print-directory"
passed=0
failed=0
skipped=0
broken=

stage() {
  name=$1
  shift
  printf '\n==== %s\n' "$name"
  if "$@"; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    broken="$broken [$name]"
  fi
}

# add <passed> <failed> <skipped>
add() {
  passed=$((passed + ${1:-0}))
  failed=$((failed + ${2:-0}))
  skipped=$((skipped + ${3:-0}))
}

count_junit() {
  cat java/target/surefire-reports/*.txt 2>/dev/null | awk -F'[:,]' '
    /^Tests run:/ { run += $2; bad += $4 + $6; left += $8 }
    END { print run - bad - left, bad + 0, left + 0 }'
}

count_testthat() {
  cat target/check/centpart.Rcheck/tests/testthat.Rout* 2>/dev/null | awk '
    /^\[ FAIL / { line = $12 " " $3 " " $9 }
    END { print line }'
}

rm -rf java/target/surefire-reports target/check "$tarball"
# shellcheck disable=SC2046,SC2086
{
  stage "Java linters" $make lint-java
  stage "lintr" $make lint-r
  stage "JUnit" $make test-java
  add $(count_junit)
  stage "source tarball" $make dist
  stage "R CMD check, with all of testthat" env NOT_CRAN=true Rscript tools/check.R "$tarball"
  add $(count_testthat)
  stage "install routes" sh tools/test-install.sh "$tarball"
  stage "Java example" sh tools/test-example.sh
}

echo
[ -z "$broken" ] || echo "Failed:$broken"
if [ "$skipped" -gt 0 ]; then
  echo "$passed passed, $failed failed, $skipped skipped"
else
  echo "$passed passed, $failed failed"
fi
[ "$failed" -eq 0 ]
