"""What slicers keep beside a 3MF file's model: the names and roles of an object's volumes.

Bambu Studio and OrcaSlicer make each volume a component of the object. PrusaSlicer and SuperSlicer
join all volumes in one mesh, and list each one's range of triangles.
"""

import re
from typing import NamedTuple

SETTINGS_FILES = "metadata/model_settings.config", "metadata/slic3r_pe_model.config"
# A slicer names what it imports after the file.
_FILE_SUFFIX = re.compile(r"\.(stl|obj|3mf|step|stp|amf)$", re.IGNORECASE)
_SOLID_ROLES = "normal_part", "ModelPart"
_CUTTING_ROLES = "negative_part", "NegativeVolume"


class Volume(NamedTuple):
    """A piece of an object. Modifiers and support blockers are volumes, but no material."""

    name: str = ""
    role: str = "ModelPart"
    object_id: str | None = None  # Of the component that it is.
    triangles: slice | None = None

    @property
    def is_material(self) -> bool:
        """Whether it is printed."""
        return self.role in _SOLID_ROLES

    @property
    def cuts(self) -> bool:
        """Whether the slicer takes it away from the other volumes."""
        return self.role in _CUTTING_ROLES


class SlicerSettings:
    """The objects' names and volumes, by id, gathered from the elements of the settings files."""

    def __init__(self) -> None:
        self.names: dict[str, str] = {}
        self.volumes: dict[str, list[Volume]] = {}
        self._object: str | None = None

    def start(self, tag: str, values: dict[str, str]) -> None:
        """Take in an element."""
        if tag == "object":
            self._object = values["id"]
            self.volumes[self._object] = []
        elif tag == "plate" or self._object is None:
            self._object = None
        elif tag == "part":
            volume = Volume(role=values.get("subtype", "normal_part"), object_id=values["id"])
            self.volumes[self._object].append(volume)
        elif tag == "volume":
            span = slice(int(values["firstid"]), int(values["lastid"]) + 1)
            self.volumes[self._object].append(Volume(triangles=span))
        elif tag == "metadata":
            self._note(self._object, values)

    def _note(self, object_id: str, values: dict[str, str]) -> None:
        key, value, volumes = values.get("key"), values.get("value", ""), self.volumes[object_id]
        if not volumes or values.get("type") == "object":
            if key == "name":
                self.names[object_id] = _FILE_SUFFIX.sub("", value)
        elif key == "name":
            volumes[-1] = volumes[-1]._replace(name=_FILE_SUFFIX.sub("", value))
        elif key == "volume_type":
            volumes[-1] = volumes[-1]._replace(role=value)
        elif key == "modifier" and value == "1" and volumes[-1].is_material:
            volumes[-1] = volumes[-1]._replace(role="ParameterModifier")
