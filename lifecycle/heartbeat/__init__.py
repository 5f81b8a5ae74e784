"""When the scheduler and the workers were last seen at work."""
