"""Check bibliographic linked data with the biblint command that this package holds."""

from biblint._check import BiblintError, BiblintWarning, check
from biblint._findings import Edit, Finding, Fix, Origin, Record

__all__ = ["BiblintError", "BiblintWarning", "Edit", "Finding", "Fix", "Origin", "Record", "check"]
