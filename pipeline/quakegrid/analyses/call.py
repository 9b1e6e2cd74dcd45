"""Call any Python function, and keep what it returns."""

from dataclasses import replace

from quakegrid.analyses.analysis import Analysis, LoadAny, Needs, NoOptions, UnderMotion
from quakegrid.motions import Motion
from quakegrid.outcomes import Outcome
from quakegrid.outcomes.returned import RETURNED
from quakegrid.user_models.inside.calling import ScaledRecord, call
from quakegrid.user_models.model_variant import ModelVariant


def _once(variant: ModelVariant, load: LoadAny, options: NoOptions) -> Outcome:
    return Outcome({RETURNED: variant.run(call, None)})


def _for_each_record(variant: ModelVariant, load: LoadAny, options: NoOptions) -> UnderMotion:
    def under(motion: Motion) -> Outcome:
        record = motion.record
        acceleration = record.acceleration * (motion.scale / variant.source.units.length)
        return Outcome(
            {RETURNED: variant.run(call, ScaledRecord(record.name, record.dt, acceleration))}
        )

    return under


CALL = Analysis(
    name="call",
    revision=1,
    summary="Calls the function of `model`. Each value that it returns is a variable of that name.",
    outputs=(),
    run=_once,
    needs=lambda options: Needs(design=False, site=False),
)

CALL_WITH_RECORDS = replace(
    CALL,
    run=_for_each_record,
    needs=lambda options: Needs(records=True, design=False, site=False),
)
"""For a function that has an argument `record`."""
