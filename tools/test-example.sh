#!/bin/sh
# Runs the Java example of docs/contributing.md against the jar, and compares what it prints.
set -eu
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# block <language>
block() {
  awk -v fence='```'"$1" '/^```/ { inside = ($0 == fence); next } inside' docs/contributing.md
}

block java >"$work/Example.java"
block text >"$work/expected.txt"
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
"$java" -cp inst/java/centpart.jar "$work/Example.java" >"$work/printed.txt"
diff "$work/expected.txt" "$work/printed.txt"
echo "The example prints what its page says"
