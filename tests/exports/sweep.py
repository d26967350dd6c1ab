"""Every judge that needs no knowledge of the model, at the default point and at a generic one."""

import cards
import lagrangian
import tables
from program import Export, Refused, generic_export
from scattering import Scattering, is_new

PROCESSES = 4
# The words of each refusal that is no fault. tests/exports.rs limits their number.
NO_MODEL = [
    "colour is the only index",
    "joined by a tensor that is no product",
    "no valid default point",
    "no Yukawa coupling",
    "is a tachyon",
]
NO_TABLES = ["has the colour tensor d", "multiple of 1/3", "give the field a shorter symbol"]


def unless_refused(make, excuses):
    try:
        return make()
    except Refused as refusal:
        if not any(words in str(refusal) for words in excuses):
            raise
        return None


def both_exports(case, random):
    default = Export(case)
    assert default.ufo
    return default, generic_export(case, random)


def judge_ufo(export, random, tally):
    cards.check_defaults(export, tally)
    lagrangian.check(export, export.ufo, random, tally)
    scattering = Scattering(export.ufo, random, tally)
    scattering.check(PROCESSES)
    new = [code for code, particle in export.ufo.particles.items() if is_new(code) and not particle.goldstone]
    scattering.check_widths([scattering.one_of(new or [25])])


def judge_model(case, random, tally):
    exports = unless_refused(lambda: both_exports(case, random), NO_MODEL)
    if exports is None:
        tally.count("models refused")
        return

    for export in exports:
        judge_ufo(export, random, tally)
    cards.check_ufo_takes_card(*exports, tally)
    if unless_refused(lambda: exports[0].calchep, NO_TABLES):
        for export in exports:
            tables.check(export, tally)
        cards.check_tables_take_card(*exports, tally)
        tally.count("models with CalcHEP tables")
    if tally.counts["models"] % 10 == 0:
        cards.check_package(exports[1], tally)
    tally.count("models")
