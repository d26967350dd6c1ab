"""The classes of a UFO. Each object enters the list of its kind when it is made."""

from __future__ import annotations

import cmath
from typing import Any, ClassVar

all_particles: list[Particle] = []
all_parameters: list[Parameter] = []
all_vertices: list[Vertex] = []
all_couplings: list[Coupling] = []
all_lorentz: list[Lorentz] = []
all_orders: list[CouplingOrder] = []
all_functions: list[Function] = []


class UFOError(Exception):
    """A model is not consistent."""


class UFOBaseClass:
    """Has the attributes in `require_args`, which may be given in that order, and any others."""

    require_args: ClassVar[list[str]] = []
    defaults: ClassVar[dict[str, Any]] = {}
    registry: ClassVar[list[Any]] = []
    name: str

    def __init__(self, *ordered: Any, **named: Any) -> None:
        vars(self).update({**self.defaults, **dict(zip(self.require_args, ordered)), **named})
        missing = [name for name in self.require_args if name not in vars(self)]
        if missing:
            raise UFOError(f"a {type(self).__name__} needs {', '.join(missing)}")
        self.registry.append(self)

    def get(self, name: str) -> Any:
        return getattr(self, name)

    def set(self, name: str, value: Any) -> None:
        setattr(self, name, value)

    def get_all(self) -> dict[str, Any]:
        return vars(self)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        """A Python identifier, since MadGraph writes merged models with it."""
        return self.name.replace("+", "__plus__").replace("-", "__minus__").replace("~", "__tilde__")


class Particle(UFOBaseClass):
    require_args: ClassVar[list[str]] = [
        *("pdg_code", "name", "antiname", "spin", "color"),
        *("mass", "width", "texname", "antitexname", "charge"),
    ]
    defaults: ClassVar[dict[str, Any]] = {"goldstone": False, "propagating": True, "GhostNumber": 0, "LeptonNumber": 0}
    registry = all_particles

    def __init__(self, *ordered: Any, **named: Any) -> None:
        super().__init__(*ordered, **named)
        self.selfconjugate = self.name == self.get("antiname")
        self.line = self.find_line_type()

    def find_line_type(self) -> str:
        """How diagrams draw it."""
        if self.get("spin") == 2:
            return "swavy" if self.selfconjugate else "straight"
        if self.get("spin") == 3:
            return "wavy" if self.get("color") == 1 else "curly"
        return "dashed"

    def anti(self) -> Particle:
        own = vars(self)
        turned = {
            "pdg_code": -own["pdg_code"],
            "charge": -own["charge"],
            "color": own["color"] if own["color"] in (1, 8) else -own["color"],
            "name": own["antiname"],
            "antiname": own["name"],
            "texname": own["antitexname"],
            "antitexname": own["texname"],
        }
        return Particle(**{**own, **turned})


class Parameter(UFOBaseClass):
    require_args: ClassVar[list[str]] = ["name", "nature", "type", "value", "texname"]
    defaults: ClassVar[dict[str, Any]] = {"lhablock": None, "lhacode": None}
    registry = all_parameters


class Vertex(UFOBaseClass):
    require_args: ClassVar[list[str]] = ["name", "particles", "color", "lorentz", "couplings"]
    registry = all_vertices


class Coupling(UFOBaseClass):
    require_args: ClassVar[list[str]] = ["name", "value", "order"]
    registry = all_couplings


class Lorentz(UFOBaseClass):
    require_args: ClassVar[list[str]] = ["name", "spins", "structure"]
    registry = all_lorentz


class CouplingOrder(UFOBaseClass):
    require_args: ClassVar[list[str]] = ["name", "expansion_order", "hierarchy"]
    defaults: ClassVar[dict[str, Any]] = {"perturbative_expansion": 0}
    registry = all_orders


class Function(UFOBaseClass):
    require_args: ClassVar[list[str]] = ["name", "arguments", "expression"]
    registry = all_functions

    @property
    def expr(self) -> str:
        return str(self.get("expression"))

    def __call__(self, *values: complex) -> Any:
        return eval(self.expr, {"cmath": cmath}, dict(zip(self.get("arguments"), values)))
