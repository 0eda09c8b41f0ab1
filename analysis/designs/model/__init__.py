"""Any design, given by a formula."""
