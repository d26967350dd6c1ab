"""Judges the UFO, CalcHEP and SLHA files, for tests/exports.rs.

Standard input has JSON with the `binary`, a `seed`, the `judge` to run and its `cases`, each with `arguments` and
`source`. Standard output gets the `faults`, and the `tally` of what was compared.
"""

import json
import sys
import tempfile
import traceback
import zlib

import numpy as np

import planted
import sweep
import textbook
from program import Case
from tally import Tally

JUDGES = {"sweep": sweep.judge_model, "textbook": textbook.judge_model, "planted": planted.judge_model}


def main():
    order = json.load(sys.stdin)
    tally, faults = Tally(), []
    for case in (Case(order["binary"], **fields) for fields in order["cases"]):
        # A case that fails among others also fails alone.
        random = np.random.default_rng([order["seed"], zlib.crc32(str(case).encode())])
        with tempfile.TemporaryDirectory() as tempfile.tempdir:
            try:
                JUDGES[order["judge"]](case, random, tally)
            except Exception:
                faults.append(f"{case}\n{traceback.format_exc(limit=-3)}")
        tempfile.tempdir = None
    json.dump({"faults": faults, "tally": tally.report()}, sys.stdout)


if __name__ == "__main__":
    main()
