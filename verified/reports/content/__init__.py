"""The wording of reports, as a `Document`."""
