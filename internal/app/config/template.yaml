# biblint's configuration. Paths and globs are relative to this file, and flags win over it.
version: 1

# recommended, bibliotek-o or none. "biblint rules" lists what each checks.
profile: recommended

# Check all files as one graph, if a resource is described across several of them.
merge: false

# exclude: ["drafts/"]

# Your own SHACL shapes or DCTAP tables.
# shapes: [shapes/]

# Local copies of remote JSON-LD contexts.
# contexts:
#   https://library.example/context.jsonld: contexts/library.jsonld

# Each rule's severity: error, warning, info or off.
# rules:
#   non-edtf-date: error

# Known findings; "biblint --update-baseline" records them.
# baseline: .biblint-baseline.json
