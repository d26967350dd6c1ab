"""What gauge invariance asks of 2 → 2 amplitudes, for processes that are picked from the vertices."""

from collections import defaultdict
from itertools import cycle, islice
from math import prod

import numpy as np

from amplitudes import Amplitudes


def is_new(code):
    return abs(code) > 25 and abs(code) not in (250, 251)


def without(codes, code):
    place = codes.index(code)
    return codes[:place] + codes[place + 1 :]


class Scattering:
    """A process is the codes of four incoming fields."""

    def __init__(self, ufo, random, tally):
        self.ufo, self.random, self.tally = ufo, random, tally
        self.feynman, self.unitary = Amplitudes(ufo, "feynman"), Amplitudes(ufo, "unitary")
        self.heaviest = max(map(ufo.mass, ufo.particles))
        self.vertices = [codes for codes, vertex in ufo.vertices.items() if self.is_sizeable(vertex)]
        self.ends = defaultdict(list)
        for codes in self.vertices:
            for code in set(codes) if len(codes) == 3 else ():
                if "G" not in ufo.spins(without(codes, code)):
                    self.ends[code].append(without(codes, code))

    def is_sizeable(self, vertex):
        return any(abs(self.ufo.couplings[name]) > 1e-5 for name in vertex.couplings.values())

    def processes_through(self, codes):
        """Those with a diagram that has this vertex."""
        if len(codes) == 4:
            # Two vectors that are back to back hide a contact term from the Ward identity.
            return [] if "G" in self.ufo.spins(codes) else [(codes[0], codes[2], codes[1], codes[3])]
        halves = [(without(codes, code), self.ends[self.ufo.anti(code)]) for code in sorted(set(codes))]
        return [near + far for near, ends in halves if "G" not in self.ufo.spins(near) for far in ends]

    def pick(self, count, is_wanted_vertex, is_wanted):
        """Takes turns among the spins of the vertices, and prefers those with a new particle."""
        kinds = defaultdict(list)
        for codes in filter(is_wanted_vertex, self.vertices):
            kinds[self.ufo.spins(codes)].append(codes)
        pools = [[codes for codes in pool if any(map(is_new, codes))] or pool for pool in kinds.values()]
        pools.sort(key=lambda pool: (not any(map(is_new, pool[0])), self.random.random()))
        choices = (self.processes_through(self.one_of(pool)) for pool in islice(cycle(pools), 20 * count))
        wanted = ([p for p in processes if is_wanted(p) and self.is_quick(p)] for processes in choices)
        return list(islice((self.one_of(processes) for processes in wanted if processes), count))

    def one_of(self, items):
        return items[self.random.integers(len(items))]

    def is_quick(self, process):
        return prod(abs(self.ufo.particles[code].color) for code in process) <= 600

    def amplitude(self, gauge, process, energy, gauged_leg=None):
        return gauge(process[:2], [self.ufo.anti(code) for code in process[2:]], energy, gauged_leg)

    def moderate_energy(self, process):
        return 1.37 * sum(map(self.ufo.mass, process)) + 313

    def massive_vectors(self, process):
        return [code for code in process if self.ufo.particles[code].spin == 3 and self.ufo.mass(code)]

    def massless_vectors(self, process):
        return [code for code in process if self.ufo.particles[code].spin == 3 and not self.ufo.mass(code)]

    def rounding(self, process, energy):
        """What 13 digits leave of the diagrams, which grow with each longitudinal vector."""
        return 1e-12 * prod(max(1, energy / self.ufo.mass(code)) for code in self.massive_vectors(process))

    def compare_gauges(self, process):
        energy = self.moderate_energy(process)
        feynman, unitary = (self.amplitude(gauge, process, energy) for gauge in (self.feynman, self.unitary))
        self.judge("processes in two gauges", process, np.abs(feynman - unitary).max(), np.abs(unitary).max(), energy)

    def check_ward_identity(self, process):
        energy, leg = self.moderate_energy(process), process.index(self.massless_vectors(process)[0])
        gauged, plain = (np.abs(self.amplitude(self.feynman, process, energy, k)).max() for k in (leg, None))
        self.judge(
            "gluon Ward identities" if process[leg] == 21 else "photon Ward identities", process, gauged, plain, energy
        )

    def judge(self, kind, process, difference, size, energy):
        """An amplitude that is lost in rounding has to stay so, but does not count."""
        floor = 1e8 * self.rounding(process, energy) * (energy / self.ufo.mass(24)) ** 2 / 100
        kind = kind if size > 1e-4 * floor else "vanishing amplitudes"
        self.tally.small(kind, self.ufo.names(process), difference / max(size, floor), 1e-8)

    def check_growth(self, process):
        """A cancellation that fails leaves at least one power of the energy, so a factor of ten."""
        low, high = (factor * self.heaviest for factor in (10, 100))
        before, after = (np.abs(self.amplitude(self.unitary, process, energy)).max() for energy in (low, high))
        noise = self.rounding(process, high)
        kind = "processes at high energy" if before > noise else "amplitudes below rounding at high energy"
        self.tally.small(kind, self.ufo.names(process), after / max(before, noise), 3)

    def check(self, count):
        for process in self.pick(count, lambda codes: "G" in self.ufo.spins(codes), lambda process: True):
            self.compare_gauges(process)
        for process in self.pick(count, lambda codes: "G" not in self.ufo.spins(codes), self.massive_vectors):
            self.check_growth(process)
        for process in self.pick(count // 2, self.massless_vectors, self.massless_vectors):
            self.check_ward_identity(process)

    def check_widths(self, parents):
        for parent in parents:
            channels = [[self.ufo.anti(code) for code in without(codes, parent)] for codes in self.decays(parent)]
            total = sum(self.unitary.partial_width(parent, products) for products in channels)
            written = self.ufo.parameters[self.ufo.particles[parent].width]
            # Couplings that cancel to 13 digits leave tiny widths.
            kind = "widths" if total > 1e-14 else "widths of stable particles"
            self.tally.equal(kind, self.ufo.names([parent]), written, total, 1e-7, floor=1e-14)

    def decays(self, parent):
        return [c for c in self.ufo.vertices if len(c) == 3 and parent in c and "G" not in self.ufo.spins(c)]
