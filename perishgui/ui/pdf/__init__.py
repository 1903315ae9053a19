"""The PDF report. It uses no widgets, so it can be written on a worker or with no display."""
