"""The main window and its menus, which wire everything else together."""
