"""The Django project: follows the travel of installed axes and says what is due."""
