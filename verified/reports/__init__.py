"""Reports and drawings of checked results. See docs/reports.md."""

from verified.reports.publishing import draw, report, require_picture_format, require_report_format

__all__ = ["draw", "report", "require_picture_format", "require_report_format"]
