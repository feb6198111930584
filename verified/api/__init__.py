"""The functions behind the commands: they join readers, solvers and the checker."""
