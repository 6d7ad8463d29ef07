"""The live-list kernel, compiled for the portable path."""

include "live.pxi"
