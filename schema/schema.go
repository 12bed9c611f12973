// Package schema holds the JSON Schema of biblint's configuration.
package schema

import _ "embed"

// Configuration is the JSON Schema (draft 7) of .biblint.yaml.
//
//go:embed biblint.schema.json
var Configuration string
