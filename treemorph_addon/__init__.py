"""Everything that needs Blender. Importing this package alone loads neither bpy nor numpy."""


def register() -> None:
    """Add the panels, operators and menu entries to Blender."""
    from . import ui

    ui.register()


def unregister() -> None:
    """Take them away again."""
    from . import ui

    ui.unregister()
