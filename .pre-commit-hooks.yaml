# The hooks run serially: biblint uses all cores itself, and a merged graph needs one process.
- id: biblint
  name: biblint
  description: Validate and lint bibliographic linked data
  entry: biblint check
  language: golang
  files: &rdf '(?i)\.(ttl|turtle|n3|trig|nt|ntriples|nq|nquads|json-?ld|json|jsonl|ndjson(ld)?|rdf|rdfs|rdfxml|owl|xml|zip|tar|tgz|tbz2?|tzst|txz|hdt|trix|rj|yamlld)(\.(gz|bz2|zstd?|xz))?$'
  require_serial: true
- id: biblint-fix
  name: biblint --fix
  description: Apply biblint's safe fixes, and report what remains
  entry: biblint check --fix
  language: golang
  files: *rdf
  require_serial: true
