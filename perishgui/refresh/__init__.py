"""New figures for the products of a project, previewed before they are applied."""
