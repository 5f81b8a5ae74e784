"""Documents for people: drawings, PDFs and the managers' reports."""
