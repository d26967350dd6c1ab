"""Each vertex with n legs has n - 2 powers of these. QED counts all that are not the strong coupling."""

from object_library import CouplingOrder

QCD = CouplingOrder(name="QCD", expansion_order=99, hierarchy=1)
QED = CouplingOrder(name="QED", expansion_order=99, hierarchy=2)
