"""Cross-sections: their properties, their names, and the candidates that design picks from."""

from quakegrid.sections.names import named_section
from quakegrid.sections.section import Section

__all__ = ["Section", "named_section"]
