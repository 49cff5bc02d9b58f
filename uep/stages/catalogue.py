"""The stages that make parquet files, each after those that it reads."""

from uep.stages.curves.stage import CURVES
from uep.stages.design.stage import DESIGN
from uep.stages.gains.stage import GAINS
from uep.stages.given.stage import GIVEN
from uep.stages.price.stage import PRICE
from uep.stages.schemes.stage import SCHEMES
from uep.stages.simulate.stage import SIMULATE
from uep.stages.verify.stage import VERIFY

COMPUTING = (DESIGN, GAINS, CURVES, VERIFY, GIVEN, PRICE, SCHEMES, SIMULATE)
