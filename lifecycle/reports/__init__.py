"""Documents for people: drawings and PDFs."""
