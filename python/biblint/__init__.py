"""Check bibliographic linked data with the biblint command that this package holds."""

from importlib import metadata

from biblint._check import Use, check, coverage, fix
from biblint._command import BiblintError, BiblintWarning
from biblint._findings import Edit, Finding, Fix, Origin, Record
from biblint._validate import validate

__version__ = metadata.version("biblint")

__all__ = [
    "BiblintError",
    "BiblintWarning",
    "Edit",
    "Finding",
    "Fix",
    "Origin",
    "Record",
    "Use",
    "__version__",
    "check",
    "coverage",
    "fix",
    "validate",
]
