"""Print a benchmark's figures as a Markdown table."""


def table(*headings):
    print("\n| " + " | ".join(headings) + " |\n" + "| --- " * len(headings) + "|", flush=True)


def row(*cells):
    print("| " + " | ".join(map(_shown, cells)) + " |", flush=True)


def _shown(cell):
    """A float has three figures, or is a whole number."""
    if not isinstance(cell, float):
        return str(cell)
    return f"{cell:,.{sum(cell < limit for limit in (10, 100))}f}"
