"""How far a run has come, in a file that `quakegrid status` reads from any process."""

import json
import re
import time
from dataclasses import asdict, dataclass, field

from quakegrid.outcomes import FAILURES
from quakegrid.store.files import replacing
from quakegrid.store.folder import Folder

_MOST_CAUSES = 200


@dataclass
class Progress:
    name: str
    stage: str = "planning"
    """Then `computing`, `writing the results` and `finished`."""
    cases: int = 0
    reused: int = 0
    computed: int = 0
    causes: dict[str, list[str | int]] = field(default_factory=dict)
    """For each kind of failure: the analysis, the status, an example of the reason, the count."""
    threads: int = 0
    seconds_left: float | None = None
    updated: float = 0.0
    fingerprint: str = ""
    """Of the study and the stored cases that the folder's results were made from."""
    warnings: list[str] = field(default_factory=list)
    news: list[str] = field(default_factory=list)
    """The latest troubles of the machine or the queue, and at last why the run stopped."""
    study_folder: str = ""
    """Where the study's paths start, from the output folder. It is kept out of the dataset."""

    @property
    def failed(self) -> int:
        return sum(int(cause[-1]) for cause in self.causes.values())

    def add_failures(self, analysis: str, status: str, reason: str, count: int = 1) -> None:
        """Reasons that differ only in their numbers count as one."""
        assert status in FAILURES
        kind = re.sub(r"[\d.]+", "", reason) if len(self.causes) < _MOST_CAUSES else ""
        cause = self.causes.setdefault(f"{analysis} {status} {kind}", [analysis, status, reason, 0])
        cause[-1] = int(cause[-1]) + count

    def commonest_causes(self) -> list[list[str | int]]:
        return sorted(self.causes.values(), key=lambda cause: -int(cause[-1]))

    def save(self, folder: Folder) -> None:
        self.updated = time.time()
        with replacing(folder.progress) as partial:  # one that a power cut spoils is made again
            partial.write_bytes(json.dumps(asdict(self)).encode())

    @classmethod
    def read(cls, folder: Folder) -> "Progress | None":
        try:
            return cls(**json.loads(folder.progress.read_bytes()))
        except (OSError, ValueError, TypeError):
            return None
