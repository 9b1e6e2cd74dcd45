"""The records of one site, as a worker needs them."""

from collections.abc import Iterator

from quakegrid.codes import Site
from quakegrid.motions import Record
from quakegrid.study.records.record_set import RecordSet


class SiteSuite:
    """Each is made when it is asked for. A paired sample keeps one, unless a rule needs all."""

    def __init__(self, records: RecordSet, site: Site, pairs: bool) -> None:
        self.site = site
        self.pairs = pairs
        self.indices = records.suite(site)
        self._records = records
        rules = {scaling.rule for scaling in records.scalings}
        self._one_at_a_time = bool(records.paired_points) and "code" not in rules
        self._made: dict[int, Record] = {}

    def record(self, index: int) -> Record:
        if index not in self._made:
            if self._one_at_a_time:
                self._made.clear()
            self._made[index] = self._records.made(index, self.site, self.pairs)
        return self._made[index]

    def __iter__(self) -> Iterator[Record]:
        return map(self.record, self.indices)
