#!/bin/sh
# Installs the package outside the checkout by both routes, and runs the main job on each.
set -eu
cd "$(dirname "$0")/.."
root=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$1" "$work/centpart.tar.gz"
cp tools/demo.R "$work"
cd "$work"

die() {
  echo "FAILED: $1" >&2
  exit 1
}

# main_job <library>
main_job() {
  [ -f "$1/centpart/java/centpart.jar" ] || die "no jar in $1"
  R_LIBS="$work/$1${R_LIBS:+:$R_LIBS}" Rscript demo.R >"$1.txt"
  grep -q Circulatory "$1.txt" || die "the main job printed no results"
}

echo "From the tarball, where a call of Maven or javac would fail"
mkdir bin from-tarball
for tool in mvn javac; do
  printf '#!/bin/sh\ntouch "%s/called"\nexit 1\n' "$work" >"bin/$tool"
  chmod +x "bin/$tool"
done
PATH="$work/bin:$PATH" R CMD INSTALL --library=from-tarball centpart.tar.gz
[ ! -e called ] || die "the tarball tried to build its jar"
# On Windows any of these scripts would need the shell of Rtools.
if tar -tzf centpart.tar.gz | grep -E '^centpart/(configure|cleanup)'; then
  die "the tarball holds a shell script"
fi
[ -f from-tarball/centpart/doc/centpart.html ] || die "the vignettes were not installed"
main_job from-tarball
size=$(du -sk from-tarball/centpart | cut -f1)
[ "$size" -lt 5000 ] || die "the installed package takes $size kB"
jar tf from-tarball/centpart/java/centpart.jar >entries.txt
grep -q '^META-INF/NOTICE' entries.txt || die "the jar lost its notices"
if grep '\.class$' entries.txt | grep -v '^org/centpart/'; then die "classes are not relocated"; fi

echo "From a git URL"
# A repository of the work tree, so that changes are tested before they are committed.
git init -q repository
git -C "$root" ls-files -co --exclude-standard | while read -r file; do
  [ ! -e "$root/$file" ] || echo "$file"
done >files.txt
tar -cf - -C "$root" -T files.txt | tar -xf - -C repository
git -C repository add -A
git -C repository -c user.name=test -c user.email=test@example.org commit -qm "Work tree"
mkdir from-git
Rscript -e 'remotes::install_git(commandArgs(TRUE), lib = "from-git", git = "external",
  dependencies = FALSE, upgrade = "never", force = TRUE)' "file://$work/repository"
main_job from-git
cmp from-tarball.txt from-git.txt || die "the two routes give different results"

echo "From a checkout without a Java compiler"
if (cd repository && JAVA_HOME="$work/none" sh configure 2>../message.txt); then
  die "configure did not notice"
fi
grep -q "no Java compiler" message.txt || die "configure did not say what is missing"
echo "Both routes work; the installed package takes $size kB"
