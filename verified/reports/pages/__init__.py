"""One renderer for each format. Each escapes every plain string it is given."""
