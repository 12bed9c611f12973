# The hooks run serially: biblint uses all cores itself, and a merged graph needs one process.
- id: biblint
  name: biblint
  description: Validate and lint bibliographic linked data
  entry: biblint check
  language: golang
  files: &rdf '(?i)\.(ttl|turtle|trig|nt|nq|jsonld|json|jsonl|ndjson|rdf|rdfs|owl|xml)(\.gz)?$'
  require_serial: true
- id: biblint-fix
  name: biblint --fix
  description: Apply biblint's safe fixes, and report what remains
  entry: biblint check --fix
  language: golang
  files: *rdf
  require_serial: true
