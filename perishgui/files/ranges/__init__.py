"""Range sheets, with a row for each scenario."""
