# `make help` lists the targets. Each one installs what it needs and lacks.

PREFIX ?= /usr/local
override PREFIX := $(patsubst ~/%,$(HOME)/%,$(PREFIX))
DATA ?= ../shared/data
SUITE ?= quick

VERSION := $(shell sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
HIGHS := bin/$(if $(filter Darwin,$(shell uname -s)),libhighs.1.dylib,libhighs.so.1)
SAMPLE := $(firstword $(sort $(wildcard assets/samples/*.milkrun)))
TESTENV := MILKRUN_HIGHS="$(CURDIR)/$(HIGHS)" MILKRUN_DATA="$(abspath $(DATA))"
# The only C is glue to OpenGL, and needs no optimising. cgo sorts its 5,000 names by provoking errors, and the macro makes
# those errors of syntax: otherwise GCC spends minutes on suggesting spellings.
WINDOWS := GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc-posix \
	CGO_CFLAGS='-O0 -D__cgo_undefined__2=const*u' GOFLAGS='-buildvcs=false -gcflags=all=-dwarf=false'
CONCURRENT := ./solver ./solver/internal/model $(addprefix ./app/internal/,worker study maps/online maps/osm/atlas desk)

.PHONY: build run test race lint bench screenshots install uninstall package package-windows test-windows clean help build-tools

build: build-tools $(HIGHS) bin/licences.txt ## build bin/milkrun, ready to solve
	@test -e bin/milkrun || echo "Building Milkrun. The first build takes a few minutes."
	go build -buildvcs=false -ldflags='-s -w' -o bin/milkrun .

run: build ## open the window, on FILE if given
	@if [ -n "$$DISPLAY" ] || [ "$$(uname -s)" = Darwin ]; then \
		bin/milkrun $(if $(FILE),"$(FILE)"); \
	else \
		echo "There is no display to open the window on, so Milkrun solves $(or $(FILE),a sample) and draws it instead."; \
		bin/milkrun solve "$(or $(FILE),$(SAMPLE))" --time-limit 10s -o bin/routes.png; \
	fi

test: $(HIGHS) ## run every test; MILKRUN_LONG=1 adds the long ones, DATA=folder holds the public instances
	@assets/setup/system.sh test
	osrm=$$(assets/setup/osrm.sh) && $(TESTENV) MILKRUN_OSRM="$$osrm" go test -timeout 180m ./...

race: build-tools $(HIGHS) ## run the tests of the concurrent packages under the race detector
	$(TESTENV) go test -race -short -timeout 20m $(CONCURRENT)

lint: build-tools ## run go vet and golangci-lint, and check that every released name still stands
	go vet ./...
	go vet -tags headless . ./app
	linter=$$(assets/setup/linter.sh) && "$$linter" run
	assets/setup/apidiff.sh

bench: build ## run benchmarks: SUITE=a,b|all|list DATA=folder PEER=program ONLY=regexp LIMIT=30s
	@go build -buildvcs=false -o bin/milkrun-bench ./app/bench
	@$(TESTENV) bin/milkrun-bench -suite "$(SUITE)" -data "$(DATA)" -peer "$(PEER)" -only '$(value ONLY)' -limit "$(or $(LIMIT),0)"

screenshots: $(HIGHS) ## redraw the pictures in docs/images
	@assets/setup/system.sh screenshots
	$(TESTENV) MILKRUN_SCREENSHOTS="$(CURDIR)/docs/images" go test -count=1 -run Screenshots ./app/internal/ui

install: ## install under PREFIX, staged in DESTDIR if given
	@# Under sudo there is often no Go on the PATH, and `make` has been run just before.
	@if command -v go >/dev/null || [ ! -x bin/milkrun ]; then $(MAKE) --no-print-directory build; fi
	assets/packaging/install.sh "$(DESTDIR)$(PREFIX)" "$(PREFIX)"

uninstall: ## remove what install put under PREFIX
	assets/packaging/install.sh --remove "$(DESTDIR)$(PREFIX)"

package: build ## build a .deb and a .tar.gz into dist/
	assets/packaging/package.sh $(VERSION)

package-windows: ## cross-build a zip and an installer for Windows into dist/
	@assets/setup/system.sh windows
	$(WINDOWS) assets/packaging/windows/package.sh $(VERSION)

test-windows: package-windows ## install, run and remove the Windows packages under Wine, and run the tests for Windows
	@assets/setup/system.sh wine
	$(WINDOWS) xvfb-run --auto-servernum -s '-screen 0 1400x900x24' assets/packaging/windows/verify.sh $(VERSION)

clean: ## remove bin/ and dist/
	rm -rf bin dist

help: ## list the targets
	@awk -F':.*## ' '/^[a-z-]+:.*## / { printf "%-16s %s\n", $$1, $$2 }' Makefile

build-tools:
	@assets/setup/system.sh build

$(HIGHS): assets/setup/highs.txt
	@assets/setup/highs.sh $@

bin/licences.txt: go.mod LICENSE $(HIGHS) $(wildcard assets/licences/*) | build-tools
	@assets/packaging/licences.sh bin >$@.new && mv $@.new $@
