"""Sites, machines, axes, their fitted guides and duty revisions."""
