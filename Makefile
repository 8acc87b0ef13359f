# `make help` lists the targets. Each installs what it is missing, through tools/setup.sh.
# CENTPART_NEWEST names the folder in which `make test-newest` keeps its R and Java.

VERSION := $(shell sed -n 's/^Version: *//p' DESCRIPTION)
TARBALL := centpart_$(VERSION).tar.gz
LIBRARY := $(CURDIR)/target/library
# The folders are listed too, so that deleting a file counts as a change.
SOURCES := DESCRIPTION NAMESPACE NEWS.md README.md .Rbuildignore java/pom.xml java/parent/pom.xml \
	$(shell find R data inst java/src/main man tests vignettes ! -name '* *' ! -name '*:*')
MVN := mvn -B -q
RSCRIPT := R_LIBS="$(LIBRARY)$${R_LIBS:+:$$R_LIBS}" Rscript

# The sources are UTF-8, which R CMD check and the vignettes cannot read in the C locale.
ifneq ($(shell locale charmap 2>/dev/null),UTF-8)
export LC_ALL := C.UTF-8
endif

.NOTPARALLEL:
.PHONY: help demo install dist test test-newest test-java test-r test-install check lint lint-java lint-r \
	format doc bench bench-mixing bench-scale bench-calibration jmh sbc study holdout fixtures jar library \
	setup setup-vignettes setup-dev clean

help: ## List the targets
	@sed -n 's/^\([a-z%-]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{ printf "%-18s %s\n", $$1, $$2 }'

demo: library ## Calibrate and fit the flchain example
	$(RSCRIPT) tools/demo.R

install: $(TARBALL) ## Install the package, with its vignettes, into R's own library
	R CMD INSTALL $(TARBALL)

dist: $(TARBALL) ## Write the source tarball, with the jar and the vignettes

$(TARBALL): $(SOURCES) | setup-vignettes jar
	sh tools/dist.sh

test: setup-dev jar ## Run the linters, JUnit, testthat, R CMD check and both install routes
	@MAKE="$(MAKE)" sh tools/test.sh $(TARBALL)

test-newest: $(if $(TEST),jar,$(TARBALL)) ## Run R CMD check and testthat on today's R and Java; TEST=plot picks files
ifdef TEST
	sh tools/newest.sh Rscript -e 'testthat::test_local(filter = "$(TEST)")'
else
	@sh tools/test-newest.sh $(TARBALL)
endif

test-java: setup ## Run JUnit; TEST=JobTest picks a class
	mvn -B -ntp -f java/pom.xml $(if $(TEST),-Dtest='$(TEST)') test

test-r: setup-dev jar ## Run testthat on the sources; TEST=jvm picks files
	Rscript -e 'testthat::test_local(filter = $(if $(TEST),"$(TEST)",NULL))'

test-install: setup-dev dist ## Install from the tarball and from git, and run the main job on each
	sh tools/test-install.sh $(TARBALL)

check: setup-dev dist ## Run R CMD check --as-cran, without the slow tests
	Rscript tools/check.R $(TARBALL) target/check

lint: lint-java lint-r ## Run all linters

lint-java: setup ## Run javac -Xlint, Error Prone, Spotless and Checkstyle
	mvn -B -ntp -Plint test-compile

lint-r: setup-dev ## Run lintr; FILES="R/a.R R/b.R" picks files
	Rscript tools/lint.R $(FILES)

format: setup ## Format the Java sources
	$(MVN) -Plint -pl java,bench spotless:apply

doc: setup-dev ## Write NAMESPACE and man/ from the roxygen comments
	Rscript -e 'roxygen2::roxygenise()'

bench: library ## Measure effective draws a second; WORKLOADS="small real" and BENCH="length=0.1" shorten it; CMDSTAN adds Stan
	$(RSCRIPT) bench/bench.R $(WORKLOADS) $(BENCH)

bench-scale: library ## Measure the gain from two cores, and growth with the data; PARTS="cores" picks
	$(RSCRIPT) bench/bench-scale.R $(PARTS)

bench-mixing: library ## Measure R-hat, and whether chains from different starts agree; takes WORKLOADS and BENCH
	$(RSCRIPT) bench/mixing.R $(WORKLOADS) $(BENCH)

bench-calibration: library ## Time the calibration; CASES="defects two_hundred" picks
	$(RSCRIPT) bench/calibration.R $(CASES)

bench-%: library ## Run bench/%.R, as in `make bench-false-alarm`; ARGS="..." passes arguments
	$(RSCRIPT) bench/$*.R $(ARGS)

jmh: setup ## Run the microbenchmarks; JMH="..." passes options
	$(MVN) -Dmaven.test.skip=true package
	"$${JAVA_HOME:+$$JAVA_HOME/bin/}java" -jar bench/target/benchmarks.jar $(JMH)

sbc: library ## Run the simulation-based calibration; ARGS="..." passes arguments
	$(RSCRIPT) bench/sbc.R $(ARGS)

study: library ## Run the simulation study; ARGS="..." passes arguments
	$(RSCRIPT) bench/study.R $(ARGS)

holdout: library ## Check coverage on held-out real data; WORKLOADS picks
	$(RSCRIPT) bench/holdout.R $(WORKLOADS)

fixtures: library ## Store a fit and a calibration of the current format for the tests
	$(RSCRIPT) tools/fixtures.R

jar: setup ## Build inst/java/centpart.jar
	@sh configure

library: jar
	@mkdir -p "$(LIBRARY)"
	R CMD INSTALL --no-docs --library="$(LIBRARY)" .

setup: ## Install what building and running need
	@sh tools/setup.sh run

setup-vignettes:
	@sh tools/setup.sh vignettes

setup-dev: ## Install what the tests, linters and vignettes need too
	@sh tools/setup.sh dev

clean: ## Remove all that was built
	rm -rf target java/target java/parent/target bench/target inst/java centpart_*.tar.gz
