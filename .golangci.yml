version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - nilnesserr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    # The floors of docs/architecture.md. Each entry keeps all that lies below a floor from importing it.
    depguard:
      rules:
        developers:
          files: ["$all", "!${config-path}/internal/tools/**", "!${config-path}/internal/tests/**", "!$test"]
          deny:
            - {pkg: github.com/biblint/biblint/internal/tools, desc: it is for developers only}
            - {pkg: github.com/biblint/biblint/internal/tests, desc: it is for developers only}
        application:
          files: ["$all", "!${config-path}/cmd/**", "!${config-path}/internal/tools/**", "!${config-path}/internal/tests/**", "!${config-path}/internal/app/**", "!$test"]
          deny:
            - {pkg: github.com/biblint/biblint/internal/app, desc: it is on a higher floor}
        pipeline:
          files: ["$all", "!${config-path}/cmd/**", "!${config-path}/internal/tools/**", "!${config-path}/internal/tests/**", "!${config-path}/internal/app/**", "!$test"]
          deny:
            - {pkg: github.com/biblint/biblint/lint$, desc: it is on a higher floor}
        rules:
          files: ["$all", "!${config-path}/cmd/**", "!${config-path}/internal/tools/**", "!${config-path}/internal/tests/**", "!${config-path}/internal/app/**", "!${config-path}/lint/**", "!${config-path}/checks/**", "!${config-path}/shapes/**", "!${config-path}/internal/model/**", "!$test"]
          deny:
            - {pkg: github.com/biblint/biblint/checks, desc: it is on a higher floor}
            - {pkg: github.com/biblint/biblint/shapes, desc: it is on a higher floor}
            - {pkg: github.com/biblint/biblint/internal/model, desc: it is on a higher floor}
        engine:
          files: ["$all", "!${config-path}/cmd/**", "!${config-path}/internal/tools/**", "!${config-path}/internal/tests/**", "!${config-path}/internal/app/**", "!${config-path}/lint/**", "!${config-path}/checks/**", "!${config-path}/shapes/**", "!${config-path}/internal/model/**", "!${config-path}/shacl/**", "!${config-path}/internal/sparql/**", "!$test"]
          deny:
            - {pkg: github.com/biblint/biblint/shacl, desc: it is on a higher floor}
            - {pkg: github.com/biblint/biblint/internal/sparql, desc: it is on a higher floor}
        data:
          files: ["$all", "!${config-path}/cmd/**", "!${config-path}/internal/tools/**", "!${config-path}/internal/tests/**", "!${config-path}/internal/app/**", "!${config-path}/lint/**", "!${config-path}/checks/**", "!${config-path}/shapes/**", "!${config-path}/internal/model/**", "!${config-path}/shacl/**", "!${config-path}/internal/sparql/**", "!${config-path}/rdf/**", "!${config-path}/edtf/**", "!${config-path}/report/**", "!$test"]
          deny:
            - {pkg: github.com/biblint/biblint/rdf/, desc: it is on a higher floor}
            - {pkg: github.com/biblint/biblint/edtf, desc: it is on a higher floor}
            - {pkg: github.com/biblint/biblint/report, desc: it is on a higher floor}

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
