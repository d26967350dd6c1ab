"""Every judge that needs no knowledge of the model, at the default point and at a generic one."""

import cards
import lagrangian
import tables
from program import Export, Refused, generic_export
from scattering import Scattering, is_new

PROCESSES = 4
# The words of each refusal that is no fault.
NO_MODEL = ["colour is the only index", "joined by a tensor that is no product"]
NO_TABLES = ["has the colour tensor d", "multiple of 1/3", "give the field a shorter symbol"]


def is_excused(refusal, excuses):
    return any(words in str(refusal) for words in excuses)


def has_tables(export):
    try:
        return bool(export.calchep)
    except Refused as refusal:
        if not is_excused(refusal, NO_TABLES):
            raise
        return False


def judge_point(export, random, tally):
    ufo = export.ufo
    cards.check_defaults(export, tally)
    lagrangian.check(export, ufo, random, tally)
    scattering = Scattering(ufo, random, tally)
    scattering.check(PROCESSES)
    scattering.check_widths(
        [scattering.one_of([c for c, p in ufo.particles.items() if is_new(c) and not p.goldstone] or [25])]
    )
    tally.count("points")


def judge_model(case, random, tally):
    try:
        default = Export(case)
        assert default.ufo
    except Refused as refusal:
        if not is_excused(refusal, NO_MODEL):
            raise
        tally.count("models refused")
        return
    generic = generic_export(case, random)
    for export in (default, generic):
        judge_point(export, random, tally)
    cards.check_ufo_takes_card(default, generic, tally)
    if has_tables(default):
        tables.check(generic, tally)
        cards.check_tables_take_card(default, generic, tally)
        tally.count("models with CalcHEP tables")
    if tally.counts["models"] % 10 == 0:
        cards.check_package(generic, tally)
    tally.count("models")
