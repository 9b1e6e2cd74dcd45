"""Apply mutmut's operators to a whole file.

mutmut's own runner passes over tables, decorated functions and dataclasses, which hold most of a
design code's numbers.
"""

import textwrap
from itertools import accumulate

import libcst as cst
import libcst.matchers as match
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

from mutation.mutant import Mutant
from mutation.targets import PACKAGE

# The first three put None for a value or drop an argument, so that any test that reaches the line
# crashes and raises the score. The last two repeat "string.wrap".
_UNUSED_OPERATORS = {"assignment", "argument.removal", "lambda", "string.lower", "string.upper"}

_NAMED_REVISION = match.Name("revision")
_UNMUTATED = (
    match.Annotation()
    | match.Arg(keyword=_NAMED_REVISION)
    | match.AnnAssign(target=_NAMED_REVISION)
    | match.Assign(targets=[match.AssignTarget(_NAMED_REVISION)])
)
# Its first two arguments say what a study may write for a parameter, and what it means.
_DECLARATION = match.Call(func=match.Name("setting"))
_WARN = match.Name("warn") | match.Attribute(attr=match.Name("warn"))


def mutants_of(file: str) -> list[Mutant]:
    source = (PACKAGE / file).read_text(encoding="utf-8")
    wrapper = MetadataWrapper(cst.parse_module(source))
    spans = wrapper.resolve(WhitespaceInclusivePositionProvider)
    offsets = [0, *accumulate(len(line) + 1 for line in source.split("\n"))]
    finder = _Finder()
    wrapper.module.visit(finder)
    mutants = []
    for node, changed in finder.changes:
        span = spans[node]
        start = offsets[span.start.line - 1] + span.start.column
        end = offsets[span.end.line - 1] + span.end.column
        text = wrapper.module.code_for_node(changed)
        if isinstance(node, cst.Match):
            head = source[start:end].lstrip("\n")
            text = textwrap.indent(text, head.removesuffix(head.lstrip(" ")))
        mutants.append(Mutant.replacing(file, source, start, end, text))
    return sorted(mutants, key=lambda mutant: mutant.start)


class _Finder(cst.CSTVisitor):
    """Docstrings need no rule here: mutmut leaves triple quotes alone."""

    def __init__(self) -> None:
        self.changes: list[tuple[cst.CSTNode, cst.CSTNode]] = []
        self._passed_over: set[cst.CSTNode] = set()

    def on_visit(self, node: cst.CSTNode) -> bool:
        if node in self._passed_over or match.matches(node, _UNMUTATED):
            return False
        if message := _message_in(node):
            texts = match.findall(message, match.SimpleString() | match.FormattedString())
            self._passed_over.update(texts)
        if match.matches(node, _DECLARATION):
            self._passed_over.update(node.args[:2])
        for node_type, name, operator in mutation_operators:
            if isinstance(node, node_type) and name not in _UNUSED_OPERATORS:
                self.changes += [(node, changed) for changed in operator(node)]
        return True


def _message_in(node: cst.CSTNode) -> cst.CSTNode | None:
    """The part that words an error or a warning. A `Problem` names its parameter first."""
    if isinstance(node, cst.Raise):
        return node
    if isinstance(node, cst.Call) and match.matches(node.func, _WARN):
        return node
    if isinstance(node, cst.Call) and match.matches(node.func, match.Name("Problem")):
        return node.args[-1]
    return None
