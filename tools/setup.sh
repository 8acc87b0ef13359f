#!/bin/sh
# Installs what is missing: `setup.sh run` for building and running, `setup.sh vignettes` for the
# vignettes too, and `setup.sh dev` for the tests and linters as well. It uses apt where there is
# one. Elsewhere it takes R packages from CRAN and names the system packages, which it cannot
# install.
set -eu
cd "$(dirname "$0")/.."
level=${1:-run}

has() { command -v "$1" >/dev/null 2>&1; }

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

can_use_apt() {
  has apt-get && { [ "$(id -u)" -eq 0 ] || has sudo; }
}

updated=
apt_update() {
  [ -n "$updated" ] || as_root apt-get update -qq
  updated=yes
}

apt_install() {
  echo "Installing $*"
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

debs=
names=
# lacks <Debian package> <what it is called elsewhere>
lacks() {
  debs="$debs $1"
  names="$names
  - $2"
}

has Rscript || lacks r-base-core "R 4.2 or later"
javac=${JAVA_HOME:+$JAVA_HOME/bin/}javac
"$javac" -version >/dev/null 2>&1 || lacks default-jdk-headless "a JDK, version 17 or later"
has mvn || lacks maven Maven
if [ "$level" != run ]; then
  has pandoc || lacks pandoc "pandoc, for the vignettes and reports"
  if has apt-get; then
    [ -d /usr/share/fonts/truetype ] || lacks fonts-dejavu-core "a font, for the plots"
  fi
fi
if [ "$level" = dev ]; then
  has git || lacks git git
  has qpdf || lacks qpdf "qpdf, for R CMD check"
  has file || lacks file "file, for R CMD check"
  if has apt-get; then
    [ -f /usr/share/i18n/locales/de_DE ] || lacks locales "locale sources, for a decimal comma"
  fi
fi

if [ -n "$debs" ]; then
  if ! can_use_apt; then
    echo "Set-up cannot install these here. Install them, then run make again:$names" >&2
    exit 1
  fi
  apt_update
  # shellcheck disable=SC2086
  apt_install $debs
fi

missing=$(Rscript tools/r-packages.R missing "$level")
[ -n "$missing" ] || exit 0

# Debian's r-cran-* packages serve only Debian's own R.
if can_use_apt && [ "$(R RHOME)" = /usr/lib/R ]; then
  apt_update
  debs=
  for package in $missing; do
    deb=r-cran-$(echo "$package" | tr '[:upper:]' '[:lower:]')
    if apt-cache show "$deb" >/dev/null 2>&1; then debs="$debs $deb"; else compile=yes; fi
  done
  # What Debian lacks comes from CRAN, and may need a compiler.
  # shellcheck disable=SC2086
  apt_install $debs ${compile:+r-base-dev}
fi
Rscript tools/r-packages.R install "$level"
