PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
DIST ?= dist
FUZZTIME ?= 3m

.PHONY: build test test-whole lint fuzz mutate docs tables peers bench dist extension test-extension web test-web test-python clean

build:
	CGO_ENABLED=0 go build -trimpath -ldflags "-s -w" -o bin/biblint ./cmd/biblint

test:
	go test -count=1 $$(go list ./... | grep -v /internal/tests/)

# The W3C suites, and the built binary with other programs. Go cannot see what these depend on, so they are never cached.
test-whole:
	go test -count=1 ./internal/tests/...

lint:
	go build ./...
	go vet ./...
	golangci-lint run ./...

fuzz:
	@set -e; for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 50x $$package; \
		done; \
	done

# Needs gremlins and jq. Fails unless the own tests of each package catch 85% of its mutants.
mutate:
	.ci/mutate $(PACKAGES)

# Rewrites docs/rules.md and the README's picture.
docs:
	go run ./internal/tools/docs

# Needs BIBLINT_TESTDATA, and the word lists that shapes/vocabulary/SOURCES.md names. REGISTRY=FILE renews the language subtags instead.
tables:
	go run ./internal/tools/tables -data "$(BIBLINT_TESTDATA)" -registry "$(REGISTRY)" -out shapes/vocabulary

# Needs Python 3.13, Maven and Java 21 or newer.
peers:
	internal/tools/bench/peers/install bin/peers

# Needs BIBLINT_TESTDATA, and the peers unless ONLY is "ratios", "growth", "findings" or "service".
bench: build
	go run ./internal/tools/bench -only "$(ONLY)" -runs $(or $(RUNS),5)

dist:
	go run ./internal/tools/dist -platforms "$(PLATFORMS)" -out "$(DIST)"

extension:
	cd editors/vscode && npm ci && npm run package

test-extension: build extension
	cd editors/vscode && npm test

web:
	cd web && npm ci && npm run build

test-web: build web
	cd web && npm run check && npm test

test-python:
	python/test

clean:
	rm -rf bin dist web/dist web/node_modules editors/vscode/node_modules editors/vscode/out editors/vscode/*.vsix
