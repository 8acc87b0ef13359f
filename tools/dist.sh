#!/bin/sh
# Writes the release tarball. It carries the jar, and so leaves out the scripts that build the jar
# in a checkout: on Windows, R could run those only with the shell of Rtools.
# Any arguments go to R CMD build.
set -eu
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/centpart"
tar -cf - --exclude=target --exclude=.git --exclude='centpart_*.tar.gz' . |
  tar -xf - -C "$work/centpart"
rm "$work/centpart/configure" "$work/centpart/configure.win" "$work/centpart/cleanup"
(cd "$work" && R CMD build "$@" centpart)
mv "$work"/centpart_*.tar.gz .
