version: 1
profile: recommended

# The library's own rules apply to its pamphlets only.
prefixes: shapes/prefixes.csv
overrides:
  - files: "pamphlet*"
    shapes: [shapes/house-rules.ttl, shapes/printed-books.csv]

rules:
  non-edtf-date: error
