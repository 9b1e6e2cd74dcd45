"""Other spellings of the names in a study."""

import re

_AMERICAN = re.compile(r"(?<![a-z])stor(y|ies)(?![a-z])")


def canonical(name: str) -> str:
    """`stories` is `storeys`, and `story_height` is `storey_height`."""
    return _AMERICAN.sub(lambda word: "storey" if word[1] == "y" else "storeys", name)
