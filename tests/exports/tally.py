"""What was compared, and how well it agreed."""

from collections import Counter


class Mismatch(AssertionError):
    """Two numbers differ. Unlike another failed assertion, this is how a planted fault has to show."""


class Tally:
    def __init__(self):
        self.counts, self.largest = Counter(), {}

    def count(self, kind, number=1):
        self.counts[kind] += int(number)

    def small(self, kind, what, deviation, limit):
        if not deviation <= limit:
            raise Mismatch(f"{kind}: {what}: the deviation is {deviation:.3g}, and may be {limit:.3g}")
        self.count(kind)
        self.largest[kind] = max(self.largest.get(kind, 0), deviation)

    def equal(self, kind, what, found, expected, limit, floor=1e-300):
        """Relative to their size, or to `floor` if that is larger."""
        deviation = abs(found - expected) / max(abs(found), abs(expected), floor)
        self.small(kind, f"{what}: {found:.12g} for {expected:.12g}", deviation, limit)

    def report(self):
        return {kind: {"count": count, "deviation": self.largest.get(kind)} for kind, count in self.counts.items()}
