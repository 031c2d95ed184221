"""The release's version. CITATION.cff repeats it, and a test holds them together."""

VERSION = "1.1.0"
