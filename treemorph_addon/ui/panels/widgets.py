"""What the panels share."""

from typing import Any

import blf

from ..window import TAB

# What a panel's margins and tabs take of the sidebar's width, and what an icon takes, at a scale of 1.
MARGINS, ICON_WIDTH = 62, 20


class Form:
    """A mixin for a panel of fields."""

    layout: Any

    def form(self) -> Any:
        """The panel's layout, with names to the left of their fields."""
        self.layout.use_property_split = True
        self.layout.use_property_decorate = False
        return self.layout


class Sidebar(Form):
    """A mixin for a panel in our tab."""

    bl_space_type: Any = "VIEW_3D"
    bl_region_type: Any = "UI"
    bl_category = TAB


def paragraph(layout: Any, context: Any, message: str, icon: str = "NONE") -> None:
    """Labels break no lines by themselves, so this breaks them to the sidebar's width."""
    scale = context.preferences.system.ui_scale
    room = context.region.width - (MARGINS + ICON_WIDTH * (icon != "NONE")) * scale
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    lines: list[str] = []
    for word in message.split():
        if lines and blf.dimensions(0, f"{lines[-1]} {word}")[0] <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    column = layout.column(align=True)
    column.scale_y = 0.8
    for index, line in enumerate(lines):
        column.label(text=line, icon="BLANK1" if index and icon != "NONE" else icon, translate=False)
