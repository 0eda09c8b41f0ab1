"""The exhibit, whose code is shared with Miller's other three."""

from programs.miller.exhibit import Miller

EXHIBIT = Miller
