#!/bin/sh
# Runs a command with today's R, Java and R packages, which it first takes from conda-forge if need
# be. They live outside the checkout, in $CENTPART_NEWEST, and are reused until the list changes.
#   sh tools/newest.sh Rscript -e 'R.version.string'
set -eu
prefix=${CENTPART_NEWEST:-${XDG_CACHE_HOME:-$HOME/.cache}/centpart/newest}
stamp=$prefix/centpart-packages.txt

# DESCRIPTION's Imports and Suggests, apart from those that come with R.
r_packages() {
  sed -n '/^Imports:/,/^VignetteBuilder:/s/^  *\([A-Za-z0-9.]*\).*/r-\1/p' \
    "$(dirname "$0")/../DESCRIPTION" | tr '[:upper:]' '[:lower:]' |
    grep -vxE 'r-(grdevices|graphics|grid|methods|parallel|splines|stats|tools|utils)'
}

wanted=$(printf '%s\n' 'r-base=4.5' 'openjdk>=21' 'r-ggplot2>=4' r-codetools pandoc && r_packages)
if [ ! -f "$stamp" ] || echo "$wanted" | grep -qvxFf "$stamp"; then
  if ! command -v micromamba >/dev/null 2>&1; then
    echo "Today's R comes from conda-forge, which needs micromamba on the PATH." >&2
    exit 1
  fi
  echo "Installing today's R and Java in $prefix" >&2
  if [ -d "$prefix/conda-meta" ]; then action=install; else action=create; fi
  # shellcheck disable=SC2086
  micromamba $action -q -y -p "$prefix" --override-channels -c conda-forge $wanted >&2
  echo "$wanted" >"$stamp"
fi

# Packages that were built for the system's R must stay out of sight.
unset R_HOME R_LIBS LD_LIBRARY_PATH
export R_LIBS_USER="$prefix/lib/R/library" R_LIBS_SITE="$prefix/lib/R/library"
export JAVA_HOME="$prefix/lib/jvm" JAVA_LD_LIBRARY_PATH="$prefix/lib/jvm/lib/server"
export R_JAVA_LD_LIBRARY_PATH="$JAVA_LD_LIBRARY_PATH" PATH="$prefix/bin:$PATH"
exec "$@"
