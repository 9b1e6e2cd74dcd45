"""Judge a formula on buildings that its fit did not see."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from quakegrid.fitting.groups import FittedGroup


def holdout_table(groups: Sequence[FittedGroup]) -> pd.DataFrame:
    """The size of the relative error of each formula, and of the outputs that it competes with."""
    rows = []
    for group in (group for group in groups if len(group.held_out)):
        unseen = group.held_out
        rivals = {name: unseen[name].to_numpy(float) for name in group.fit.compare}
        for method, values in {"formula": group.predicted(unseen), **rivals}.items():
            errors = np.abs(values / unseen[group.fit.y].to_numpy(float) - 1)
            figures = dict(
                zip(("median", "p95", "largest"), np.quantile(errors, [0.5, 0.95, 1]), strict=True)
            )
            rows.append(
                {
                    "fit": group.fit.name,
                    "group": group.title,
                    "method": method,
                    "n": len(errors),
                    **figures,
                }
            )
    return pd.DataFrame(rows)
