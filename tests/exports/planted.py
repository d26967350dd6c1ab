"""Gives one vertex of each kind the wrong sign, which the judges have to notice."""

import lagrangian
import tables
from program import generic_export
from scattering import Scattering, is_new
from tally import Mismatch, Tally

# Amplitudes do not know the sign of a term that is gauge invariant by itself, or of a vertex that no 2 → 2 process has.
SEEN_BY_AMPLITUDES = {"FFG", "FFS", "FFV", "GSS", "GSV", "GVV", "SSV", "SSVV", "SVV", "VVV", "VVVV"}


def is_caught(check, *arguments):
    try:
        check(*arguments)
    except Mismatch:
        return True
    return False


def check_amplitudes(ufo, fields, random):
    scattering = Scattering(ufo, random, Tally())
    processes = scattering.processes_through(fields)
    random.shuffle(processes)
    for process in processes[:60]:
        scattering.compare_gauges(process)
        if scattering.massive_vectors(process):
            scattering.check_growth(process)
        if scattering.massless_vectors(process):
            scattering.check_ward_identity(process)


def strongest_of_each_kind(ufo):
    """With a new particle, if that kind has any."""

    def rank(fields):
        size = max(abs(ufo.couplings[name]) for name in ufo.vertices[fields].couplings.values())
        return any(map(is_new, fields)) and size > 1e-4, size

    return {ufo.spins(fields): fields for fields in sorted(ufo.vertices, key=rank)}


def judge_model(case, random, tally):
    export = generic_export(case, random)
    for kind, fields in strongest_of_each_kind(export.ufo).items():
        wrong, what = export.ufo.with_wrong_sign(fields), export.ufo.names(fields)
        assert is_caught(lagrangian.check, export, wrong, random, Tally()), f"the Lagrangian misses {what}"
        tally.count("wrong signs caught by the Lagrangian")
        if "G" not in kind:
            assert is_caught(tables.check_vertices, export.calchep, wrong, Tally()), f"the tables miss {what}"
            tally.count("wrong signs caught by the tables")
        if kind in SEEN_BY_AMPLITUDES:
            assert is_caught(check_amplitudes, wrong, fields, random), f"the amplitudes miss {what}"
            tally.count("wrong signs caught by amplitudes")
    plant_in_auxiliary_rows(export, tally)


def plant_in_auxiliary_rows(export, tally):
    """These have no vertex of their own in the UFO."""
    for row in export.calchep.by_fields.values():
        if export.calchep.currents.keys() & row.fields:
            right = row.factor
            # A real auxiliary field would not show a sign, since its row is squared.
            row.factor = f"i*{right}"
            assert is_caught(tables.check_vertices, export.calchep, export.ufo, Tally()), f"the tables miss {row}"
            row.factor = right
            tally.count("wrong phases caught in auxiliary rows")
