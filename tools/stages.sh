# Shared by the scripts that run checks and count their results. JUnit's tests and testthat's
# expectations count one each, and so does every stage.
#
# The counts go to a file, a line "passed failed skipped name" for each. A caller that runs several
# scripts names that file in $CENTPART_COUNTS, and then prints the totals itself.

if [ -z "${CENTPART_COUNTS:-}" ]; then
  mkdir -p target
  counts=$(pwd)/target/counts.txt
  : >"$counts"
else
  counts=$CENTPART_COUNTS
fi

# stage <name> <command...>: runs the command, and goes on after a failure.
stage() {
  name=$1
  shift
  printf '\n==== %s\n' "$name"
  began=$(date +%s)
  if "$@"; then result='1 0 0'; else result='0 1 0'; fi
  echo "$result $name" >>"$counts"
  echo "==== $name took $(($(date +%s) - began)) s"
}

count_junit() {
  cat java/target/surefire-reports/*.txt 2>/dev/null | awk -F'[:,]' '
    /^Tests run:/ { run += $2; bad += $4 + $6; left += $8 }
    END { print run - bad - left, bad + 0, left + 0, "JUnit tests" }' >>"$counts"
}

# count_testthat <output folder of R CMD check> <name>
count_testthat() {
  cat "$1"/centpart.Rcheck/tests/testthat.Rout* 2>/dev/null | awk -v name="$2" '
    /^\[ FAIL / { line = $12 " " $3 " " $9 " " name }
    END { if (line) print line }' >>"$counts"
}

# Fails if anything failed.
print_totals() {
  awk '
    { passed += $1; failed += $2; skipped += $3 }
    $2 > 0 { sub(/^[0-9 ]+/, ""); broken = broken " [" $0 "]" }
    END {
      print ""
      if (broken) print "Failed:" broken
      if (skipped) print "Skipped tests: " skipped
      printf "%d passed, %d failed\n", passed, failed
      exit (failed > 0)
    }' "$counts"
}

finish() {
  if [ -z "${CENTPART_COUNTS:-}" ]; then print_totals; else print_totals >/dev/null; fi
}
