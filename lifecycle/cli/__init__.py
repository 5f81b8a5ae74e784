"""The guidelife command."""
